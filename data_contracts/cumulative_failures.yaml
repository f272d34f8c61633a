apiVersion: v3.2.0
kind: DataContract
id: railrel.cumulative_failures
version: 1.0.0
status: active
schema:
  - name: cumulative_failures
    physicalType: table
    dataGranularityDescription: One row per repairable group with failures and age; at most 62 a group.
    description: The mean cumulative function beside the chosen model. Up to 60 failures there is a row at each, otherwise at equal steps.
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
      - name: age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/age}]
        transformDescription: On a calendar clock, the time since observation began.
        primaryKey: true
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: observed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The date of this age, where all assets share a calendar clock in hours or days.
      - name: assets_at_risk
        logicalType: integer
        physicalType: BIGINT
        description: Assets under observation at this age.
      - name: failures
        tags: [own_meaning]
        logicalType: integer
        physicalType: BIGINT
        description: Failures up to this age, over all assets; without those of unknown age.
      - name: mean_failures
        physicalType: DOUBLE
        description: Failures per asset up to this age, with no model assumed.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: mean_failures_lower
        physicalType: DOUBLE
        description: Its lower bound; NULL before the first failure.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: mean_failures_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: standard_error
        physicalType: DOUBLE
        description: Of mean_failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: is_robust
        logicalType: boolean
        physicalType: BOOLEAN
        description: True if the error allows for unequal assets and clustered failures (Lawless and Nadeau). False where it rests on fewer than 5 assets; the error is then at least a Poisson process's.
      - name: fitted_failures
        physicalType: DOUBLE
        description: The chosen model's failures per asset over the same ages; NULL where there is no model.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: fitted_failures_lower
        physicalType: DOUBLE
        description: Its lower bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: fitted_failures_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
    quality:
      - name: mean_failures_bounds_in_order
        description: mean_failures_upper must not be below mean_failures_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: mean_failures_upper, column_B: mean_failures_lower, or_equal: true}
