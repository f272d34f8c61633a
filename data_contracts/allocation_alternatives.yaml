apiVersion: v3.2.0
kind: DataContract
id: railrel.allocation_alternatives
version: 1.0.0
status: active
schema:
  - name: allocation_alternatives
    physicalType: table
    dataGranularityDescription: One row per alternative on offer.
    description: The figures as the allocation used them, over all the component's assets together.
    properties:
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
        primaryKey: true
        required: true
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL where the subsystem is decided as a whole.
        primaryKey: true
      - name: alternative
        logicalType: string
        physicalType: VARCHAR
        description: Its name.
        primaryKey: true
        required: true
      - name: mtbf
        physicalType: DOUBLE
        description: The mean time between failures of all its assets together.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: cost
        physicalType: DOUBLE
        description: The life-cycle cost, in allocation.currency.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: delay
        physicalType: DOUBLE
        description: The delay that it causes.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: train hours a year}]
      - name: mttr
        physicalType: DOUBLE
        description: The mean time to repair, where given or fitted.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: is_fitted
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether its MTBF or delay came from the fitted results.
        required: true
      - name: is_chosen
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether the chosen plan takes it.
        required: true
