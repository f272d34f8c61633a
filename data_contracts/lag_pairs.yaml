apiVersion: v3.2.0
kind: DataContract
id: railrel.lag_pairs
version: 1.0.0
status: active
schema:
  - name: lag_pairs
    physicalType: table
    dataGranularityDescription: One row per group and pair of successive gaps of one asset; a random 150 where there are more.
    description: The points of the lag plot.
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
      - name: pair
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 1 within the group.
        primaryKey: true
      - name: gap
        tags: [own_meaning]
        physicalType: DOUBLE
        description: A complete time between failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: next_gap
        physicalType: DOUBLE
        description: The one that followed it.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
