apiVersion: v3.2.0
kind: DataContract
id: railrel.model_parameters
version: 1.0.0
status: active
schema:
  - name: model_parameters
    physicalType: table
    dataGranularityDescription: One row per group, candidate model and parameter.
    description: >-
      Maximum-likelihood estimates, with bounds that take the candidate as true. Times are in the
      group's time_unit.
    relationships:
      - from: [model_parameters.group_id, model_parameters.model]
        to:
          - model_fits.yaml#schema/model_fits/properties/group_id
          - model_fits.yaml#schema/model_fits/properties/model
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
      - name: model
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model}]
        transformDescription: One of the candidates.
        required: true
        primaryKey: true
      - name: parameter
        logicalType: string
        physicalType: VARCHAR
        description: The parameter.
        primaryKey: true
        required: true
        enum:
          - value: rate
          - value: shape
          - value: scale
          - value: intercept
          - value: slope
          - value: mu
          - value: sigma
      - name: estimate
        logicalType: number
        physicalType: DOUBLE
        description: The maximum-likelihood estimate; NULL for a rate with no failure.
      - name: lower
        logicalType: number
        physicalType: DOUBLE
        description: "Lower bound: chi-square for a rate, else Wald (on the logarithm if positive)."
      - name: upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound, likewise.
      - name: likelihood_ratio_lower
        logicalType: number
        physicalType: DOUBLE
        description: >-
          Lower likelihood-ratio bound, which is the better one in small samples. Given up to 300
          failures, for the Weibull, the selected model and the rivals that its bounds cover.
      - name: likelihood_ratio_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper likelihood-ratio bound, likewise.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
    quality:
      - name: upper_not_below_lower
        description: upper must not be below lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs:
            column_A: upper
            column_B: lower
            or_equal: true
            ignore_row_if: either_value_is_missing
