apiVersion: v3.2.0
kind: DataContract
id: railrel.ingest_log
version: 1.0.0
status: active
schema:
  - name: ingest_log
    physicalType: table
    dataGranularityDescription: One row per source file.
    description: The accepted, duplicate, excluded and quarantined rows add up to the rows read.
    properties:
      - name: source_file
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/source_file}]
        required: true
        primaryKey: true
      - name: rows_read
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rows_read}]
        required: true
      - name: rows_accepted
        physicalType: BIGINT
        description: 'Rows that count: failures, ends of observation and censored units.'
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: rows_duplicate
        physicalType: BIGINT
        description: 'Rows that another row stands for: overlaps, corrected records, merged repeats.'
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: rows_excluded
        physicalType: BIGINT
        description: Rows that the project says are no failure, or that lie outside the observation.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: rows_quarantined
        physicalType: BIGINT
        description: Rows that were refused; see quarantine.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: first_failed_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/first_failed_at}]
        transformDescription: Refused rows are left out.
      - name: last_failed_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/last_failed_at}]
        transformDescription: Refused rows are left out.
