apiVersion: v3.2.0
kind: DataContract
id: railrel.service_reliability
version: 1.0.0
status: active
schema:
  - name: service_reliability
    physicalType: table
    dataGranularityDescription: One row per subsystem, and one per component of it.
    description: What the current rates, or under rate_basis model the fitted ones, mean for the service, over all assets in service. A subsystem's row includes its components' failures.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        required: true
      - name: failures_with_delay
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures_with_delay}]
        required: true
      - name: delay_per_failure_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_per_failure_minutes}]
      - name: failures_per_year
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures_per_year}]
      - name: failures_per_year_lower
        physicalType: DOUBLE
        description: The same from the rate's lower bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: failures_per_year_upper
        physicalType: DOUBLE
        description: The same from the rate's upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: expected_delay_minutes_per_year
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/expected_delay_minutes_per_year}]
      - name: punctuality
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/punctuality}]
        transformDescription: As if this group were the only source of delay.
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
        transformDescription: NULL where there is an expected delay.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
