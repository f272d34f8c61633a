apiVersion: v3.2.0
kind: DataContract
id: railrel.model_fits
version: 1.0.0
status: active
schema:
  - name: model_fits
    physicalType: table
    dataGranularityDescription: One row per group and candidate model that could be fitted.
    description: >-
      Likelihoods compare only between rows of a group with the same fitted_to. Bounds here take
      the candidate as true; sign those of reliability_parameters.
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
        description: The candidate.
        primaryKey: true
        required: true
        enum:
          - value: hpp
          - value: power_law
          - value: log_linear
          - value: exponential
          - value: weibull
          - value: lognormal
          - value: gamma
          - value: normal
      - name: fitted_to
        logicalType: string
        physicalType: VARCHAR
        description: The ages at failure, the gaps between failures, or a life table's lifetimes.
        required: true
        enum:
          - value: failure_ages
          - value: gaps
          - value: lifetimes
      - name: log_likelihood
        logicalType: number
        physicalType: DOUBLE
        description: At the maximum.
        required: true
      - name: aicc
        logicalType: number
        physicalType: DOUBLE
        description: Akaike's criterion, corrected with the number of failures; NULL with too few.
      - name: delta_aicc
        logicalType: number
        physicalType: DOUBLE
        description: aicc less the lowest among the group's candidates with the same fitted_to.
      - name: is_selected
        logicalType: boolean
        physicalType: BOOLEAN
        description: This is the model of reliability_parameters.
        required: true
      - name: is_near_tie
        logicalType: boolean
        physicalType: BOOLEAN
        description: A rival that the data cannot tell from the selected model.
        required: true
      - name: goodness_of_fit_p
        physicalType: DOUBLE
        description: >-
          The p-value of a chi-square test that allows for the fitted parameters; small means a
          poor fit. NULL with too few failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: mtbf
        logicalType: number
        physicalType: DOUBLE
        description: The candidate's MTBF per asset.
        customProperties: [{property: unit, value: time_unit}]
      - name: mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: "Lower bound: chi-square for a constant rate, else Wald on the logarithm."
        customProperties: [{property: unit, value: time_unit}]
      - name: mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound, likewise.
        customProperties: [{property: unit, value: time_unit}]
