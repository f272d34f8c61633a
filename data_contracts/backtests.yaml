apiVersion: v3.2.0
kind: DataContract
id: railrel.backtests
version: 1.0.0
status: active
schema:
  - name: backtests
    physicalType: table
    dataGranularityDescription: One row per group.
    description: The whole procedure run again without the last part of the window, and set beside what happened there.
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
        description: As in forecasts; NULL where there is no backtest.
        enum:
          - {value: tracked_rate}
          - {value: model}
      - name: reason
        logicalType: string
        physicalType: VARCHAR
        description: How the prediction was made, or why there is none.
        required: true
      - name: cut_off_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: Where the log was cut; NULL unless it is dated.
      - name: cut_off_age
        physicalType: DOUBLE
        description: Where an age log or life table was cut.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the times in this row.
      - name: known_failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures up to the cut-off.
      - name: held_out_exposure
        physicalType: DOUBLE
        description: Time observed after it, summed over the assets.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: actual_failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures after it.
      - name: predicted_failures
        physicalType: DOUBLE
        description: The forecast of that count, from what was known at the cut-off.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: predicted_failures_lower
        logicalType: integer
        physicalType: BIGINT
        description: Its lower prediction bound.
      - name: predicted_failures_upper
        logicalType: integer
        physicalType: BIGINT
        description: Its upper one.
      - name: is_within_bounds
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether actual_failures lies within the bounds, ends included.
      - name: model
        logicalType: string
        physicalType: VARCHAR
        description: The model chosen at the cut-off.
      - name: model_failures
        physicalType: DOUBLE
        description: What that model expected if carried forward unchanged.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: constant_rate_failures
        physicalType: DOUBLE
        description: What the mean rate up to the cut-off expected.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: is_sampled
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where the model was refitted on a random sample of the assets, with about 10,000 failures.
    quality:
      - name: predicted_failures_bounds_in_order
        description: predicted_failures_upper must not be below predicted_failures_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: predicted_failures_upper, column_B: predicted_failures_lower, or_equal: true}
