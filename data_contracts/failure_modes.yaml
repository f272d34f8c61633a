apiVersion: v3.2.0
kind: DataContract
id: railrel.failure_modes
version: 1.0.0
status: active
schema:
  - name: failure_modes
    physicalType: table
    dataGranularityDescription: One row per subsystem, component and cause that has failures.
    description: A failure mode, effects and criticality analysis (FMECA) filled from the log. Each failure is in one row.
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
        description: The component; NULL for failures without one.
        primaryKey: true
      - name: cause
        logicalType: string
        physicalType: VARCHAR
        description: The failure mode; NULL for failures without a cause.
        primaryKey: true
      - name: failures
        physicalType: BIGINT
        description: Failures observed.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: mode_share
        physicalType: DOUBLE
        description: Its share of the failures of its component or, without one, of its subsystem.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: failure_rate
        physicalType: DOUBLE
        description: That share of the group's fitted rate, per asset and time_unit.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of time of the rate.
      - name: failures_per_year
        physicalType: DOUBLE
        description: That share of the group's failures per year, over all assets in service.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: delay_probability
        physicalType: DOUBLE
        description: The share of its recorded delays that are above 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: delay_per_failure_minutes
        physicalType: DOUBLE
        description: The mean of the recorded delays, zeros included; NULL if none is recorded.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: mean_downtime_hours
        physicalType: DOUBLE
        description: The mean of the recorded downtimes.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: expected_delay_minutes_per_year
        physicalType: DOUBLE
        description: The criticality, which is failures per year times delay per failure.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: criticality_rank
        physicalType: BIGINT
        description: The place among all modes by criticality, from 1; NULL without one.
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
