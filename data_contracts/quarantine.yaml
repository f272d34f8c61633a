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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_file}]
        required: true
        primaryKey: true
      - name: source_sheet
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_sheet}]
        primaryKey: true
      - name: source_row
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_row}]
        required: true
        primaryKey: true
      - name: rule
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rule}]
        required: true
      - name: detail
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/detail}]
        required: true
      - name: raw_record
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/raw_record}]
        transformDescription: For a row that contradicts others, the values read from it.
        required: true
