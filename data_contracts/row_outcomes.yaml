apiVersion: v3.2.0
kind: DataContract
id: railrel.row_outcomes
version: 1.0.0
status: active
schema:
  - name: row_outcomes
    physicalType: table
    dataGranularityDescription: One row per source file, outcome and reason.
    description: Why the rows that ingest_log counts were set aside.
    properties:
      - name: source_file
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_file}]
        required: true
        primaryKey: true
      - name: outcome
        logicalType: string
        physicalType: VARCHAR
        description: What became of the rows.
        primaryKey: true
        required: true
        enum: [{value: accepted}, {value: duplicate}, {value: excluded}, {value: quarantined}]
      - name: reason
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: The rule or setting that decided it; for accepted rows, failure or no_failure.
        primaryKey: true
        required: true
      - name: row_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/row_count}]
        required: true
