apiVersion: v3.2.0
kind: DataContract
id: railrel.risk_totals
version: 1.0.0
status: active
schema:
  - name: risk_totals
    id: risk_totals
    physicalType: table
    dataGranularityDescription: One row per event tree.
    description: Risks are expected harm in severity_unit, over the mission or per demand as basis says; NULL without severities.
    properties:
      - name: system
        id: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: event_tree
        id: event_tree
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_tree}]
        required: true
        primaryKey: true
      - name: description
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/description}]
      - name: mission_time
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mission_time}]
        transformDescription: The model's first mission time.
        required: true
        logicalTypeOptions: {minimum: 0}
      - name: basis
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: With frequency, results are expected counts in the mission. With initiating_event they include its probability. With demand they are given one demand.
        required: true
        enum: [{value: frequency}, {value: initiating_event}, {value: demand}]
      - name: initiating_event
        logicalType: string
        physicalType: VARCHAR
        description: The event or gate that starts the tree, if it has a name.
      - name: sequence_count
        physicalType: INTEGER
        description: How many sequences the tree has.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: severity_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of severity and risk.
      - name: is_fuzzy
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where fuzzy inputs or the bounds of fitted events spread a result.
        required: true
      - name: risk
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/risk}]
        transformDescription: Summed over the sequences.
      - name: risk_independent
        physicalType: DOUBLE
        description: The same without common cause; exclusions are kept.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk_low
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/risk_low}]
        transformDescription: Every fork adds up to one.
      - name: risk_high
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/risk_high}]
        transformDescription: Every fork adds up to one.
      - name: ranking_value
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/ranking_value}]
        transformDescription: Of the total risk.
      - name: interval_risk_low
        physicalType: DOUBLE
        description: The sum of the paths' lower ends at alpha 0, by interval arithmetic.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: interval_risk_high
        physicalType: DOUBLE
        description: The sum of their upper ends.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: interval_ranking_value
        physicalType: DOUBLE
        description: The ranking value of that sum.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: scope
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/scope}]
      - name: rate_basis
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rate_basis}]
    quality:
      - name: interval_risk_low_above_risk_low
        description: interval_risk_low must not be above risk_low
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: risk_low, column_B: interval_risk_low, or_equal: true}
      - name: risk_low_above_risk
        description: risk_low must not be above risk
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: risk, column_B: risk_low, or_equal: true}
      - name: risk_above_risk_high
        description: risk must not be above risk_high
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: risk_high, column_B: risk, or_equal: true}
      - name: risk_high_above_interval_risk_high
        description: risk_high must not be above interval_risk_high
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: interval_risk_high, column_B: risk_high, or_equal: true}
