apiVersion: v3.2.0
kind: DataContract
id: railrel.service_summary
version: 1.0.0
status: active
schema:
  - name: service_summary
    physicalType: table
    dataGranularityDescription: One row.
    description: The expected delay and punctuality of the whole service.
    properties:
      - name: subsystems
        physicalType: BIGINT
        description: Subsystems in the log.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: subsystems_counted
        physicalType: BIGINT
        description: Those that have an expected delay. The figures leave out the others.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: expected_delay_minutes_per_year
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/expected_delay_minutes_per_year}]
        transformDescription: Summed over the subsystems counted.
      - name: operating_hours_per_year
        physicalType: DOUBLE
        description: The hours run by all trains together, from the project file.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: punctuality
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/punctuality}]
