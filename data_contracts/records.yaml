apiVersion: v3.2.0
kind: DataContract
id: railrel.records
version: 1.0.0
status: active
schema:
  - name: records
    physicalType: cache
    dataGranularityDescription: One row per data row of an export, typed but not yet judged.
    description: A row that cannot be read or breaks a rule below is kept, with the rule that refuses it.
    properties:
      - name: record_number
        logicalType: integer
        physicalType: BIGINT
        description: The position, from 0, among all records in the order of their files and rows.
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
      - name: file_order
        logicalType: integer
        physicalType: INTEGER
        description: One number per file, from 0. A later export has a higher one.
      - name: source_index
        logicalType: integer
        physicalType: INTEGER
        description: The position, from 0, of the file's entry under sources.
      - name: layout
        logicalType: string
        physicalType: VARCHAR
        description: One of dated_log, age_log and life_table.
      - name: record_id
        logicalType: string
        physicalType: VARCHAR
        description: The export's own key of the record.
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: As written in the row, or as fixed by the source.
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: As written in the row, or as fixed by the source.
      - name: asset
        logicalType: string
        physicalType: VARCHAR
        description: NULL where the cell is empty or a placeholder.
      - name: has_asset_column
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether the row's table has an asset column at all.
      - name: cause
        logicalType: string
        physicalType: VARCHAR
        description: The cause code or description.
      - name: failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When the failure happened, on the clock of the project's time zone.
      - name: failed_at_utc
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The same instant in UTC, for elapsed time. Equal to failed_at without a time zone.
      - name: has_time_of_day
        logicalType: boolean
        physicalType: BOOLEAN
        description: False where only a date was given, and failed_at is its midnight.
      - name: restored_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When service was restored, on the same clock as failed_at.
      - name: restored_at_utc
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The same instant in UTC. Equal to restored_at without a time zone.
      - name: downtime_hours
        physicalType: DOUBLE
        description: The downtime column, or else the time elapsed from failed_at to restored_at.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: delay_minutes
        physicalType: DOUBLE
        description: The delay to service.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: age
        physicalType: DOUBLE
        description: The cumulative age in an age log, the lifetime in a life table.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: entry_age
        physicalType: DOUBLE
        description: The age at which observation began.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: is_failure
        logicalType: boolean
        physicalType: BOOLEAN
        description: False for the end of observation or a censored unit.
      - name: unit_count
        physicalType: BIGINT
        description: How many units a row of a life table stands for; 1 in other layouts.
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: meter
        physicalType: DOUBLE
        description: The odometer or hour meter at the failure.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: content_hash
        logicalType: integer
        physicalType: UBIGINT
        description: A hash of the row's normalised cells, the same in any format, encoding or column order.
      - name: excluded_by
        logicalType: string
        physicalType: VARCHAR
        description: The first rule under exclude that matches. Such a row is never refused.
      - name: rule
        logicalType: string
        physicalType: VARCHAR
        description: The rule that refuses the row; NULL for a good row.
      - name: detail
        logicalType: string
        physicalType: VARCHAR
        description: What is wrong with a refused row.
      - name: raw_record
        logicalType: string
        physicalType: VARCHAR
        description: The cells of a refused row, as a JSON object.
    quality:
      - name: restored_before_failure
        description: restored_at must not be before failed_at
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: restored_at_utc, column_B: failed_at_utc, or_equal: true}
      - name: entry_after_age
        description: entry_age must not be above the age
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: age, column_B: entry_age, or_equal: true}
