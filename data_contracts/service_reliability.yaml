apiVersion: v3.2.0
kind: DataContract
id: railrel.service_reliability
version: 1.0.0
status: active
schema:
  - name: service_reliability
    physicalType: table
    dataGranularityDescription: One row per subsystem, and one per component of it.
    description: What the fitted rates mean for the service, over all assets in service. A subsystem's row includes its components' failures.
    properties:
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
        primaryKey: true
        required: true
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL for the subsystem's own row.
        primaryKey: true
      - name: failures
        physicalType: BIGINT
        description: Failures observed.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: failures_with_delay
        physicalType: BIGINT
        description: Failures whose delay is recorded, zeros included.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: delay_per_failure_minutes
        physicalType: DOUBLE
        description: The mean of the recorded delays, zeros included; NULL if none is recorded.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: failures_per_year
        physicalType: DOUBLE
        description: The fitted rate per asset, times what the assets in service run in a year.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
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
        physicalType: DOUBLE
        description: Failures per year times delay per failure.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: punctuality
        physicalType: DOUBLE
        description: 1 - expected delay / the service's operating time, were this group the only source of delay.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reason
        logicalType: string
        physicalType: VARCHAR
        description: Why there is no expected delay; NULL where there is one.
