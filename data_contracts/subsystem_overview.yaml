apiVersion: v3.2.0
kind: DataContract
id: railrel.subsystem_overview
version: 1.0.0
status: active
schema:
  - name: subsystem_overview
    physicalType: view
    dataGranularityDescription: One row per subsystem.
    description: The headline figures side by side.
    properties:
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
      - name: assets_in_service
        logicalType: integer
        physicalType: BIGINT
        description: Assets still observed at the end.
      - name: failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures observed.
      - name: model
        logicalType: string
        physicalType: VARCHAR
        description: The chosen model.
      - name: trend
        logicalType: string
        physicalType: VARCHAR
        description: One of worsening, improving and none; NULL where untested.
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the MTBFs.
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
      - name: observed_mtbf
        logicalType: number
        physicalType: DOUBLE
        description: Exposure / failures, in time_unit.
      - name: mttr_hours
        logicalType: number
        physicalType: DOUBLE
        description: The mean time to repair, in hours.
      - name: availability
        logicalType: number
        physicalType: DOUBLE
        description: The share of time that one asset is up.
      - name: predicted_failures
        logicalType: number
        physicalType: DOUBLE
        description: Failures to expect of all assets in service over the horizon.
      - name: horizon
        logicalType: number
        physicalType: DOUBLE
        description: The length of the forecast, in time_unit.
      - name: expected_delay_minutes_per_year
        logicalType: number
        physicalType: DOUBLE
        description: The delay to expect at the fitted rate, in minutes a year.
