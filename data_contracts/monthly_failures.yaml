apiVersion: v3.2.0
kind: DataContract
id: railrel.monthly_failures
version: 1.0.0
status: active
schema:
  - name: monthly_failures
    physicalType: view
    dataGranularityDescription: One row per subsystem and calendar month with a failure.
    description: Dated logs only.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        primaryKey: true
      - name: month_start
        logicalType: date
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/month_start}]
        primaryKey: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
      - name: delay_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_minutes}]
        transformDescription: Summed over the month's failures.
      - name: downtime_hours
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/downtime_hours}]
        transformDescription: Summed over the month's failures.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
