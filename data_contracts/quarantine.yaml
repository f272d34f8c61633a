apiVersion: v3.2.0
kind: DataContract
id: railrel.quarantine
version: 1.0.0
status: active
schema:
  - name: quarantine
    physicalType: table
    dataGranularityDescription: One row per refused row.
    description: These rows are in no result. Correct them in the export, or exclude them.
    properties:
      - name: source_file
        logicalType: string
        physicalType: VARCHAR
        description: The export, relative to the project folder.
        required: true
      - name: source_sheet
        logicalType: string
        physicalType: VARCHAR
        description: The sheet of a workbook; NULL for other formats.
      - name: source_row
        logicalType: integer
        physicalType: BIGINT
        description: The line or row number that an editor or a spreadsheet shows.
        required: true
      - name: rule
        logicalType: string
        physicalType: VARCHAR
        description: The rule that refuses the row.
        required: true
      - name: detail
        logicalType: string
        physicalType: VARCHAR
        description: What is wrong with it.
        required: true
      - name: raw_record
        logicalType: string
        physicalType: VARCHAR
        description: The row's cells as a JSON object; for a row that contradicts others, the values read from it.
        required: true
