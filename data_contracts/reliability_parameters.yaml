apiVersion: v3.2.0
kind: DataContract
id: railrel.reliability_parameters
version: 1.0.0
status: active
schema:
  - name: reliability_parameters
    physicalType: table
    dataGranularityDescription: One row per group.
    description: >-
      The selected model, why it was selected, and its figures per asset. A NULL figure is one
      that the data do not give, and the reason says why.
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
      - name: model
        logicalType: string
        physicalType: VARCHAR
        description: The selected model; NULL where there is no exposure.
        enum:
          - value: hpp
          - value: power_law
          - value: log_linear
          - value: exponential
          - value: weibull
          - value: lognormal
          - value: gamma
          - value: normal
      - name: reason
        logicalType: string
        physicalType: VARCHAR
        description: Why this model, and what to beware of.
        required: true
      - name: decision
        logicalType: string
        physicalType: VARCHAR
        description: The step of the procedure that settled the model.
        required: true
        enum:
          - value: no_exposure
          - value: no_failures
          - value: too_few_failures
          - value: trend
          - value: trend_without_curve
          - value: unequal_assets
          - value: correlated_gaps
          - value: clustered
          - value: gaps_unusable
          - value: nothing_fits
          - value: distribution
          - value: constant_rate
          - value: forced
      - name: trend
        logicalType: string
        physicalType: VARCHAR
        description: What the trend tests found together; NULL where they were not heeded.
        enum:
          - value: worsening
          - value: improving
          - value: none
      - name: failures
        physicalType: BIGINT
        description: Failures observed.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: exposure
        physicalType: DOUBLE
        description: Time observed, summed over the assets.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: time_unit}]
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of ages, exposure and MTBF.
        required: true
      - name: mtbf
        physicalType: DOUBLE
        description: >-
          Mean time between failures of one asset: at end_age under a trend, and the mean life for
          a life table.
        logicalType: number
        logicalTypeOptions: {exclusiveMinimum: 0}
        customProperties: [{property: unit, value: time_unit}]
      - name: mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: Lower bound of mtbf.
        customProperties: [{property: unit, value: time_unit}]
      - name: mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound of mtbf; NULL where the data set none.
        customProperties: [{property: unit, value: time_unit}]
      - name: failure_rate
        physicalType: DOUBLE
        description: 1 / mtbf.
        logicalType: number
        logicalTypeOptions: {exclusiveMinimum: 0}
        customProperties: [{property: unit, value: failures per time_unit}]
      - name: failure_rate_lower
        logicalType: number
        physicalType: DOUBLE
        description: Lower bound of failure_rate.
        customProperties: [{property: unit, value: failures per time_unit}]
      - name: failure_rate_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound of failure_rate.
        customProperties: [{property: unit, value: failures per time_unit}]
      - name: observed_mtbf
        logicalType: number
        physicalType: DOUBLE
        description: exposure / failures, which rests on no model.
        customProperties: [{property: unit, value: time_unit}]
      - name: b10
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The age by which a tenth of new units have failed, or the time after a repair within
          which a tenth fail again. NULL under a trend.
        customProperties: [{property: unit, value: time_unit}]
      - name: b10_lower
        logicalType: number
        physicalType: DOUBLE
        description: Lower bound of b10.
        customProperties: [{property: unit, value: time_unit}]
      - name: b10_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound of b10.
        customProperties: [{property: unit, value: time_unit}]
      - name: confidence
        logicalType: number
        physicalType: DOUBLE
        description: The level of the two-sided bounds.
        required: true
      - name: bounds_method
        logicalType: string
        physicalType: VARCHAR
        description: How the bounds were found, before any widening for rival models (see reason).
        enum:
          - value: chi_square
          - value: quasi_poisson
          - value: gamma_posterior
          - value: likelihood_ratio
          - value: wald
      - name: dispersion
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The factor by which the bounds' variance was raised for unequal assets or clustered
          failures; 1 if it was not.
      - name: near_ties
        logicalType: string
        physicalType: VARCHAR
        description: Rival models that the data cannot tell from the selected one, comma separated.
      - name: goodness_of_fit_p
        logicalType: number
        physicalType: DOUBLE
        description: The selected model's, as in model_fits.
      - name: is_poor_fit
        logicalType: boolean
        physicalType: BOOLEAN
        description: The data clearly depart from the selected model.
        required: true
      - name: end_age
        logicalType: number
        physicalType: DOUBLE
        description: The greatest age observed.
        customProperties: [{property: unit, value: time_unit}]
    quality:
      - name: mtbf_not_below_mtbf_lower
        description: mtbf must not be below mtbf_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs:
            column_A: mtbf
            column_B: mtbf_lower
            or_equal: true
            ignore_row_if: either_value_is_missing
      - name: mtbf_upper_not_below_mtbf
        description: mtbf_upper must not be below mtbf
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs:
            column_A: mtbf_upper
            column_B: mtbf
            or_equal: true
            ignore_row_if: either_value_is_missing
