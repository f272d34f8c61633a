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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: method
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/method}]
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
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
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures}]
        transformDescription: From what was known at the cut-off.
      - name: predicted_failures_lower
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures_lower}]
      - name: predicted_failures_upper
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures_upper}]
      - name: is_within_bounds
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether actual_failures lies within the bounds, ends included.
      - name: model
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model}]
        transformDescription: The one chosen at the cut-off.
      - name: model_failures
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model_failures}]
        transformDescription: From what was known at the cut-off.
      - name: constant_rate_failures
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/constant_rate_failures}]
        transformDescription: From what was known at the cut-off.
      - name: is_sampled
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_sampled}]
        transformDescription: The model is refitted on assets with about 10,000 failures.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
    quality:
      - name: predicted_failures_bounds_in_order
        description: predicted_failures_upper must not be below predicted_failures_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: predicted_failures_upper, column_B: predicted_failures_lower, or_equal: true}
