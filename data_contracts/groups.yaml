apiVersion: v3.2.0
kind: DataContract
id: railrel.groups
version: 1.0.0
status: active
schema:
  - name: groups
    id: groups
    physicalType: table
    dataGranularityDescription: One row per subsystem, and one per component of it.
    description: What was observed of each group. A subsystem's row includes its components' failures.
    properties:
      - name: group_id
        id: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: layout
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/layout}]
        required: true
      - name: is_repairable
        logicalType: boolean
        physicalType: BOOLEAN
        description: False for a life table.
        required: true
      - name: is_calendar_clock
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where age 0 is the start of observation, and not when the assets were new.
        required: true
      - name: resolution
        physicalType: DOUBLE
        description: The step in which the times were recorded, in time_unit; 0 if exact or unknown.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
        required: true
      - name: units_per_hour
        physicalType: DOUBLE
        description: How much of time_unit an asset gathers in a calendar hour, over the whole log; NULL if unknown.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: observed_from
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_from}]
      - name: observed_to
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_to}]
      - name: is_window_declared
        logicalType: boolean
        physicalType: BOOLEAN
        description: False where an end of the window was taken from the records; NULL unless the log is dated.
      - name: fleet_source
        logicalType: string
        physicalType: VARCHAR
        description: Where the number of assets comes from. With log, assets that never failed are missing from a dated log's exposure.
        required: true
        enum: [{value: register}, {value: fleet_size}, {value: log}, {value: one_system}]
      - name: asset_count
        physicalType: BIGINT
        description: Assets or units observed at some time.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: assets_in_service
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/assets_in_service}]
        required: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        transformDescription: Those of unknown assets are included.
        required: true
      - name: unassigned_failures
        physicalType: BIGINT
        description: Failures that belong to no observed asset.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: exposure
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/exposure}]
        required: true
      - name: recent_units_per_hour
        physicalType: DOUBLE
        description: The same as units_per_hour, for the assets in service over their last year. Forecasts, systems and planning take it.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
