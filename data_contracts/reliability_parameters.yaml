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
      The current MTBF and failure rate per asset, and the model of the whole log with its own
      figures. A NULL figure is one that the data do not give, and the reason says why.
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
        transformDescription: The one chosen; NULL where there is no exposure.
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/trend}]
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        required: true
      - name: exposure
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/exposure}]
        required: true
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
        required: true
      - name: mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf}]
        logicalTypeOptions: {exclusiveMinimum: 0}
      - name: mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_lower}]
      - name: mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_upper}]
      - name: failure_rate
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate}]
        logicalTypeOptions: {exclusiveMinimum: 0}
      - name: failure_rate_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate_lower}]
      - name: failure_rate_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate_upper}]
      - name: observed_mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_mtbf}]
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
        tags: [own_meaning]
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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/goodness_of_fit_p}]
      - name: is_poor_fit
        logicalType: boolean
        physicalType: BOOLEAN
        description: The data clearly depart from the selected model.
        required: true
      - name: end_age
        tags: [own_meaning]
        logicalType: number
        physicalType: DOUBLE
        description: The greatest age observed.
        customProperties: [{property: unit, value: time_unit}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
      - name: current_mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf}]
      - name: current_mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf_lower}]
      - name: current_mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf_upper}]
      - name: current_failure_rate
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_failure_rate}]
      - name: current_failure_rate_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_failure_rate_lower}]
      - name: current_failure_rate_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_failure_rate_upper}]
      - name: direction
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/direction}]
        required: true
      - name: current_basis
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_basis}]
        required: true
      - name: current_note
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_note}]
      - name: is_mtbf_extrapolated
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_mtbf_extrapolated}]
        required: true
      - name: is_b10_extrapolated
        logicalType: boolean
        physicalType: BOOLEAN
        description: b10 is beyond longest_life.
        required: true
      - name: longest_life
        logicalType: number
        physicalType: DOUBLE
        description: The greatest age in a life table or, for a life distribution of repairable assets, the longest unbroken observation. Else NULL.
        customProperties: [{property: unit, value: time_unit}]
      - name: reliability_at_longest
        logicalType: number
        physicalType: DOUBLE
        description: Where is_mtbf_extrapolated, the model's chance that a new or just repaired unit lasts longest_life. Else NULL.
      - name: reliability_at_longest_lower
        logicalType: number
        physicalType: DOUBLE
        description: Its lower bound, which covers rival models too.
      - name: reliability_at_longest_upper
        logicalType: number
        physicalType: DOUBLE
        description: Its upper bound.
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
