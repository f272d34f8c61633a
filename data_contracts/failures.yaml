apiVersion: v3.2.0
kind: DataContract
id: railrel.failures
version: 1.0.0
status: active
schema:
  - name: failures
    physicalType: table
    dataGranularityDescription: One row per accepted failure.
    description: In a life table a row stands for unit_count failures.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failed_component}]
      - name: asset
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset}]
      - name: cause
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cause}]
      - name: failed_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failed_at}]
      - name: has_time_of_day
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/has_time_of_day}]
        transformDescription: The age is then that of the day's noon.
      - name: age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/age}]
        transformDescription: NULL where the asset is unknown and the assets share no clock.
        customProperties: [{property: compression, value: uncompressed}]
      - name: restored_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/restored_at}]
      - name: downtime_hours
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/downtime_hours}]
      - name: delay_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_minutes}]
        transformDescription: Summed over merged reports.
      - name: unit_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/unit_count}]
        transformDescription: Above 1 only in a life table.
      - name: report_count
        logicalType: integer
        physicalType: INTEGER
        description: How many reports were merged into this failure.
      - name: window_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_id}]
        transformDescription: The subsystem's window that holds the failure; NULL where the asset is unknown, and in a life table.
        relationships: [{to: observation_windows.yaml#schema/observation_windows/properties/window_id}]
      - name: record_id
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/record_id}]
        customProperties: [{property: compression, value: zstd}]
      - name: source_file
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_file}]
        primaryKey: true
      - name: source_sheet
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_sheet}]
        primaryKey: true
      - name: source_row
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_row}]
        primaryKey: true
