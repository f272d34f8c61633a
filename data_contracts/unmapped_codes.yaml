apiVersion: v3.2.0
kind: DataContract
id: railrel.unmapped_codes
version: 1.0.0
status: active
schema:
  - name: unmapped_codes
    physicalType: table
    dataGranularityDescription: One row per cause code that the project's causes do not map.
    description: Empty where the project maps no causes.
    properties:
      - name: cause
        logicalType: string
        physicalType: VARCHAR
        description: The code; NULL for rows that have none.
        primaryKey: true
      - name: row_count
        physicalType: BIGINT
        description: Rows with the code, without duplicates and rows under exclude.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: delay_minutes
        logicalType: number
        physicalType: DOUBLE
        description: Their total delay.
        customProperties: [{property: unit, value: minutes}]
      - name: first_failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The earliest of them.
      - name: last_failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The latest of them.
