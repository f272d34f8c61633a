apiVersion: v3.2.0
kind: DataContract
id: railrel.common_cause_estimates
version: 1.0.0
status: active
schema:
  - name: common_cause_estimates
    id: common_cause_estimates
    physicalType: table
    dataGranularityDescription: One row per common cause group of the project file.
    description: Beta as the log shows it.
    properties:
      - name: name
        id: name
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/common_cause_group}]
        required: true
        primaryKey: true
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
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_hours}]
        required: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        transformDescription: Only those of the members that could be compared with chance.
        required: true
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
        transformDescription: Estimated as the share that another given member shares beyond chance; NULL if the log gives no estimate.
      - name: beta_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta_lower}]
      - name: beta_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta_upper}]
      - name: p_value
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/p_value}]
        transformDescription: One-sided, against independent members.
      - name: is_detected
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where beta_lower is above 0.
        required: true
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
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
