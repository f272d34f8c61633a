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
        physicalType: VARCHAR
        description: The subsystem.
        required: true
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL where none is known.
      - name: asset
        logicalType: string
        physicalType: VARCHAR
        description: The asset; NULL where it is unknown.
      - name: cause
        logicalType: string
        physicalType: VARCHAR
        description: The cause code or description.
      - name: failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When it happened, on the project's clock; NULL in an age log or life table.
      - name: has_time_of_day
        logicalType: boolean
        physicalType: BOOLEAN
        description: False where only a date was given. The age is then that of the day's noon.
      - name: age
        physicalType: DOUBLE
        description: The asset's age on its group's clock, in the group's time_unit. NULL where the asset is unknown and the assets share no clock.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: compression, value: uncompressed}]
      - name: restored_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When service was restored.
      - name: downtime_hours
        logicalType: number
        physicalType: DOUBLE
        description: How long the asset was down.
        customProperties: [{property: unit, value: hours}]
      - name: delay_minutes
        logicalType: number
        physicalType: DOUBLE
        description: The delay to service, summed over merged reports.
        customProperties: [{property: unit, value: minutes}]
      - name: unit_count
        logicalType: integer
        physicalType: BIGINT
        description: How many failures the row stands for; above 1 only in a life table.
      - name: report_count
        logicalType: integer
        physicalType: INTEGER
        description: How many reports were merged into this failure.
      - name: window_id
        logicalType: integer
        physicalType: BIGINT
        description: The subsystem's row of exposure that holds it; NULL where the asset is unknown, and in a life table.
      - name: record_id
        logicalType: string
        physicalType: VARCHAR
        description: The export's own key of the record.
        customProperties: [{property: compression, value: zstd}]
      - name: source_file
        logicalType: string
        physicalType: VARCHAR
        description: The export, relative to the project folder.
      - name: source_sheet
        logicalType: string
        physicalType: VARCHAR
        description: The sheet of a workbook; NULL for other formats.
      - name: source_row
        logicalType: integer
        physicalType: BIGINT
        description: The line or row number that an editor or a spreadsheet shows.
