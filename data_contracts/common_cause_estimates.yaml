apiVersion: v3.2.0
kind: DataContract
id: railrel.common_cause_estimates
version: 1.0.0
status: active
schema:
  - name: common_cause_estimates
    physicalType: table
    dataGranularityDescription: One row per common cause group of the project file.
    description: Beta as the log shows it.
    properties:
      - name: name
        logicalType: string
        physicalType: VARCHAR
        description: The group's key under common_cause in the project file.
        primaryKey: true
        required: true
      - name: members
        logicalType: string
        physicalType: VARCHAR
        description: What the members are.
        required: true
      - name: member_count
        physicalType: INTEGER
        description: How many there are.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 2}
      - name: window_hours
        physicalType: DOUBLE
        description: Failures at most this far apart coincide. Those without a time of day are compared by date.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: failures
        physicalType: BIGINT
        description: The members' failures that could be compared with chance.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: coincident_pairs
        physicalType: DOUBLE
        description: Pairs of failures of different members within the window. Each failure adds a half for every other member that failed with it.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: chance_pairs
        physicalType: DOUBLE
        description: The same count with each failure moved by whole weeks, which is what chance explains.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: beta
        physicalType: DOUBLE
        description: The share of a member's failures that another given member shares beyond chance; NULL if the log gives no estimate.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: beta_lower
        physicalType: DOUBLE
        description: Its lower bound, at the project's confidence.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: beta_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: p_value
        physicalType: DOUBLE
        description: One-sided, against independent members.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: is_detected
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where beta_lower is above 0.
        required: true
      - name: reason
        logicalType: string
        physicalType: VARCHAR
        description: The finding, or why there is no estimate.
        required: true
    quality:
      - name: beta_lower_above_beta
        description: beta_lower must not be above beta
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: beta, column_B: beta_lower, or_equal: true}
      - name: beta_above_beta_upper
        description: beta must not be above beta_upper
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: beta_upper, column_B: beta, or_equal: true}
