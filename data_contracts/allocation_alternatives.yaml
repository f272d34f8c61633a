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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: alternative
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/alternative}]
        required: true
        primaryKey: true
      - name: mtbf
        tags: [own_meaning]
        physicalType: DOUBLE
        description: The mean time between failures of all its assets together.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: cost
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cost}]
        required: true
      - name: delay
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay}]
        required: true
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
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        transformDescription: NULL where the log has no such group.
      - name: rate_basis
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: Whether mtbf is from the group's current rate or from its model of the whole log; NULL where it is given.
        enum: [{value: current}, {value: model}]
