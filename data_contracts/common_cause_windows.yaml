apiVersion: v3.2.0
kind: DataContract
id: railrel.common_cause_windows
version: 1.0.0
status: active
schema:
  - name: common_cause_windows
    physicalType: table
    dataGranularityDescription: One row per common cause group and window.
    description: The estimate at the chosen window and at others. Beta levels off once the window spans the common causes.
    properties:
      - name: name
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/common_cause_group}]
        required: true
        primaryKey: true
        relationships: [{to: common_cause_estimates.yaml#schema/common_cause_estimates/properties/name}]
      - name: window_hours
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_hours}]
        required: true
        primaryKey: true
      - name: coincident_pairs
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/coincident_pairs}]
        required: true
      - name: chance_pairs
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/chance_pairs}]
        required: true
      - name: beta
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta}]
        transformDescription: Estimated as in common_cause_estimates.
      - name: beta_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta_lower}]
      - name: beta_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta_upper}]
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
