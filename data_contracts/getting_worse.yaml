apiVersion: v3.2.0
kind: DataContract
id: railrel.getting_worse
version: 1.0.0
status: active
schema:
  - name: getting_worse
    physicalType: view
    dataGranularityDescription: One row per group with a worsening trend, the steepest first.
    description: A subsystem's row includes its components' failures.
    properties:
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL for the subsystem as a whole.
      - name: failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures observed.
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the MTBFs.
      - name: observed_mtbf
        logicalType: number
        physicalType: DOUBLE
        description: Exposure / failures, in time_unit.
      - name: mtbf
        logicalType: number
        physicalType: DOUBLE
        description: The model's MTBF of one asset, in time_unit; under a trend, at the end of observation.
      - name: mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: Its lower bound.
      - name: mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: Its upper bound.
      - name: rate_against_average
        logicalType: number
        physicalType: DOUBLE
        description: The failure rate at the end of observation, as a multiple of the average rate.
      - name: reason
        logicalType: string
        physicalType: VARCHAR
        description: The evidence for the trend.
