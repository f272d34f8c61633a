apiVersion: v3.2.0
kind: DataContract
id: railrel.forecasts
version: 1.0.0
status: active
schema:
  - name: forecasts
    physicalType: table
    dataGranularityDescription: One row per group.
    description: The failures to expect of the assets in service, over the horizon that follows the end of observation.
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
        description: The component; NULL for the subsystem as a whole.
        primaryKey: true
      - name: method
        logicalType: string
        physicalType: VARCHAR
        description: tracked_rate follows the rate over the calendar; model carries the chosen model forward. NULL where there is no forecast.
        enum:
          - {value: tracked_rate}
          - {value: model}
      - name: reason
        logicalType: string
        physicalType: VARCHAR
        description: How the forecast was made, or why there is none.
        required: true
      - name: horizon
        physicalType: DOUBLE
        description: How far each asset ages in the forecast.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the times in this row.
      - name: forecast_from
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The end of observation; NULL unless the log is dated.
      - name: forecast_to
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The end of the horizon.
      - name: assets_in_service
        logicalType: integer
        physicalType: BIGINT
        description: The assets or units that the forecast covers.
      - name: predicted_failures
        physicalType: DOUBLE
        description: The expected count, over all of those assets.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: predicted_failures_lower
        logicalType: integer
        physicalType: BIGINT
        description: The lower prediction bound of the count, which includes it.
      - name: predicted_failures_upper
        logicalType: integer
        physicalType: BIGINT
        description: The upper one.
      - name: model_failures
        physicalType: DOUBLE
        description: What the chosen model expects if it is carried forward unchanged.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: constant_rate_failures
        physicalType: DOUBLE
        description: What the observed mean rate expects.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
    quality:
      - name: predicted_failures_bounds_in_order
        description: predicted_failures_upper must not be below predicted_failures_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: predicted_failures_upper, column_B: predicted_failures_lower, or_equal: true}
