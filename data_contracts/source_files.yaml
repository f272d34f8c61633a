apiVersion: v3.2.0
kind: DataContract
id: railrel.source_files
version: 1.0.0
status: active
schema:
  - name: source_files
    id: source_files
    physicalType: table
    dataGranularityDescription: One row per export.
    description: How each file was read. Check the guesses here before signing a number.
    properties:
      - name: source_file
        id: source_file
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_file}]
        required: true
        primaryKey: true
      - name: file_order
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/file_order}]
        required: true
      - name: sha256
        logicalType: string
        physicalType: VARCHAR
        description: The hash of the file's bytes.
        required: true
      - name: size_bytes
        logicalType: integer
        physicalType: BIGINT
        description: The size of the file.
        required: true
      - name: format
        logicalType: string
        physicalType: VARCHAR
        description: One of csv, workbook, parquet and json, followed by .gz if it was packed.
        required: true
      - name: encoding
        logicalType: string
        physicalType: VARCHAR
        description: The encoding of a text file.
      - name: separator
        logicalType: string
        physicalType: VARCHAR
        description: What separates the cells of a CSV file.
      - name: sheets_used
        logicalType: array
        physicalType: VARCHAR[]
        description: The sheets that were read.
      - name: sheets_skipped
        logicalType: array
        physicalType: VARCHAR[]
        description: The sheets that are not the log, or were not asked for.
      - name: layout
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/layout}]
        transformDescription: NULL for a file that is not a log.
      - name: column_roles
        logicalType: string
        physicalType: VARCHAR
        description: The columns that have a role, as role=name.
      - name: date_order
        logicalType: string
        physicalType: VARCHAR
        description: How dates such as 01/02/2024 were read; NULL where there are none.
      - name: calendar
        logicalType: string
        physicalType: VARCHAR
        description: The calendar of the dates, gregorian or jalali.
      - name: decimal_mark
        logicalType: string
        physicalType: VARCHAR
        description: The decimal mark; NULL where no number shows one.
      - name: age_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit that the name of the age or lifetime column states, such as km.
      - name: meter_unit
        physicalType: VARCHAR
        logicalType: string
        description: The unit that the name of the meter column states.
      - name: title_rows
        logicalType: integer
        physicalType: BIGINT
        description: Title, comment and repeated header rows, which are not data.
        required: true
      - name: total_rows
        logicalType: integer
        physicalType: BIGINT
        description: Total and footer rows, which are not data.
        required: true
      - name: empty_rows
        logicalType: integer
        physicalType: BIGINT
        description: Rows with nothing in them.
        required: true
      - name: rows_read
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rows_read}]
        required: true
      - name: is_cached
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether an earlier run's parse of the same bytes and settings was used.
        required: true
