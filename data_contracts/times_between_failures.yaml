apiVersion: v3.2.0
kind: DataContract
id: railrel.times_between_failures
version: 1.0.0
status: active
schema:
  - name: times_between_failures
    physicalType: view
    dataGranularityDescription: One row per group, asset and stretch that a failure or an end of observation closes.
    description: Within a group, duration * unit_count adds up to the exposure.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
      - name: asset
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset}]
        transformDescription: NULL too for a subsystem taken as one system.
      - name: window_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_id}]
        primaryKey: true
        relationships: [{to: exposure.yaml#schema/exposure/properties/window_id}]
      - name: gap_number
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 1 within the window.
        primaryKey: true
      - name: start_age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/start_age}]
        transformDescription: That is at the failure before, or at the start of observation.
      - name: end_age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/end_age}]
        transformDescription: That is at the failure, or at the end of observation.
      - name: duration
        logicalType: number
        physicalType: DOUBLE
        description: end_age - start_age, in the group's time_unit; 0 for failures recorded at the same time.
      - name: unit_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/unit_count}]
      - name: is_start_known
        logicalType: boolean
        physicalType: BOOLEAN
        description: False for the first stretch of an asset that was not new when observation began.
      - name: is_censored
        logicalType: boolean
        physicalType: BOOLEAN
        description: Observation ended before the next failure.
      - name: is_complete
        logicalType: boolean
        physicalType: BOOLEAN
        description: 'A whole time between failures: its start is known and it is not censored.'
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
