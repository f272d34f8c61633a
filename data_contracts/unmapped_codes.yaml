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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cause}]
        primaryKey: true
      - name: row_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/row_count}]
        transformDescription: Duplicates and rows under exclude are not counted.
        required: true
      - name: delay_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_minutes}]
        transformDescription: Summed over the rows.
      - name: first_failed_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/first_failed_at}]
      - name: last_failed_at
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/last_failed_at}]
