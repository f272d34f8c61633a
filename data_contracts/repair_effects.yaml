apiVersion: v3.2.0
kind: DataContract
id: railrel.repair_effects
version: 1.0.0
status: active
schema:
  - name: repair_effects
    physicalType: table
    dataGranularityDescription: One row per repairable group.
    description: Kijima's first virtual-age model on a Weibull hazard. After a failure at age t the asset goes on as if aged repair_factor * t.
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
      - name: finding
        logicalType: string
        physicalType: VARCHAR
        description: What the log shows; NULL where there is no estimate.
        enum:
          - {value: no_ageing}
          - {value: undecided}
          - {value: as_good_as_new}
          - {value: as_bad_as_old}
          - {value: imperfect}
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
        required: true
      - name: repair_factor
        physicalType: DOUBLE
        description: 0 is as good as new and 1 as bad as old.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: repair_factor_lower
        physicalType: DOUBLE
        description: Its lower bound, by likelihood ratio.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: repair_factor_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: shape
        physicalType: DOUBLE
        description: The Weibull shape of the time to first failure.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: shape_lower
        physicalType: DOUBLE
        description: Its lower bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: shape_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: scale
        physicalType: DOUBLE
        description: The Weibull scale.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: log_likelihood
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/log_likelihood}]
        transformDescription: Of the gaps used.
      - name: ageing_p_value
        physicalType: DOUBLE
        description: Of the likelihood-ratio test against a constant rate.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: failures_used
        logicalType: integer
        physicalType: BIGINT
        description: The failures that the fit rests on.
      - name: is_sampled
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_sampled}]
        transformDescription: It has about 2,000 gaps.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
    quality:
      - name: repair_factor_bounds_in_order
        description: repair_factor_upper must not be below repair_factor_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: repair_factor_upper, column_B: repair_factor_lower, or_equal: true}
