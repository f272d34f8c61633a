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
        primaryKey: true
      - name: source_file
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_file}]
      - name: source_sheet
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_sheet}]
      - name: source_row
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_row}]
      - name: file_order
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/file_order}]
      - name: source_index
        logicalType: integer
        physicalType: INTEGER
        description: The position, from 0, of the file's entry under sources.
      - name: layout
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/layout}]
      - name: record_id
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/record_id}]
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        transformDescription: As written in the row, or as fixed by the source.
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failed_component}]
        transformDescription: As written in the row, or as fixed by the source.
      - name: asset
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset}]
        transformDescription: A placeholder counts as no name.
      - name: has_asset_column
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether the row's table has an asset column at all.
      - name: cause
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cause}]
      - name: failed_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failed_at}]
      - name: failed_at_utc
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The same instant in UTC, for elapsed time. Equal to failed_at without a time zone.
      - name: has_time_of_day
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/has_time_of_day}]
      - name: restored_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/restored_at}]
      - name: restored_at_utc
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The same instant in UTC. Equal to restored_at without a time zone.
      - name: downtime_hours
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/downtime_hours}]
        transformDescription: The downtime column, or else the time elapsed from failed_at to restored_at.
        logicalTypeOptions: {minimum: 0}
      - name: delay_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_minutes}]
        logicalTypeOptions: {minimum: 0}
      - name: age
        tags: [own_meaning]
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
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/unit_count}]
        transformDescription: Above 1 only in a life table.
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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rule}]
        transformDescription: NULL for a good row.
      - name: detail
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/detail}]
      - name: raw_record
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/raw_record}]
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
