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
        physicalType: VARCHAR
        description: The subsystem.
      - name: assets_in_service
        physicalType: BIGINT
        description: Assets still observed at the end.
      - name: failures
        physicalType: BIGINT
        description: Failures observed.
      - name: model
        physicalType: VARCHAR
        description: The chosen model.
      - name: trend
        physicalType: VARCHAR
        description: One of worsening, improving and none; NULL where untested.
      - name: time_unit
        physicalType: VARCHAR
        description: The unit of the MTBFs.
      - name: mtbf
        physicalType: DOUBLE
        description: The model's MTBF of one asset, in time_unit; under a trend, at the end of observation.
      - name: mtbf_lower
        physicalType: DOUBLE
        description: Its lower bound.
      - name: mtbf_upper
        physicalType: DOUBLE
        description: Its upper bound.
      - name: observed_mtbf
        physicalType: DOUBLE
        description: Exposure / failures, in time_unit.
      - name: mttr_hours
        physicalType: DOUBLE
        description: The mean time to repair, in hours.
      - name: availability
        physicalType: DOUBLE
        description: The share of time that one asset is up.
      - name: predicted_failures
        physicalType: DOUBLE
        description: Failures to expect of all assets in service over the horizon.
      - name: horizon
        physicalType: DOUBLE
        description: The length of the forecast, in time_unit.
      - name: expected_delay_minutes_per_year
        physicalType: DOUBLE
        description: The delay to expect at the fitted rate, in minutes a year.
