apiVersion: v3.2.0
kind: DataContract
id: railrel.risk_scenarios
version: 1.0.0
status: active
schema:
  - name: risk_scenarios
    physicalType: table
    dataGranularityDescription: One row per event tree and sequence.
    description: Plain columns hold the value at the modes. In a crisp model low and high equal it.
    relationships:
      - from: [risk_scenarios.system, risk_scenarios.event_tree]
        to:
          - risk_totals.yaml#schema/risk_totals/properties/system
          - risk_totals.yaml#schema/risk_totals/properties/event_tree
    properties:
      - name: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: event_tree
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_tree}]
        required: true
        primaryKey: true
      - name: sequence
        logicalType: string
        physicalType: VARCHAR
        description: The sequence's name, or its number in the tree.
        primaryKey: true
        required: true
      - name: position
        tags: [own_meaning]
        physicalType: INTEGER
        description: Its order in the tree.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: description
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/description}]
      - name: path
        logicalType: string
        physicalType: VARCHAR
        description: The questions and answers that lead to it; several paths are parted by a bar.
        required: true
      - name: probability
        tags: [own_meaning]
        physicalType: DOUBLE
        description: The probability that the initiating event occurs and ends in this sequence.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: probability_low
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_low}]
        required: true
      - name: probability_high
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_high}]
        required: true
      - name: probability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_independent}]
        transformDescription: At the modes; exclusions are kept.
        required: true
        logicalTypeOptions: {minimum: 0}
      - name: frequency
        physicalType: DOUBLE
        description: The probability times the tree's frequency, which is the expected count in the mission; NULL if it has none.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: frequency_low
        physicalType: DOUBLE
        description: The least frequency at alpha 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: frequency_high
        physicalType: DOUBLE
        description: The greatest frequency at alpha 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: severity_class
        logicalType: string
        physicalType: VARCHAR
        description: The class of the outcome; NULL if the tree has no severities.
      - name: severity
        physicalType: DOUBLE
        description: The mode of the class, in risk_totals.severity_unit.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/risk}]
      - name: risk_low
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/risk_low}]
      - name: risk_high
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/risk_high}]
      - name: ranking_value
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/ranking_value}]
        transformDescription: Of the risk, or else of the frequency or probability.
        required: true
      - name: rank
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rank}]
        transformDescription: By ranking value, within the tree.
        required: true
    quality:
      - name: probability_low_above_probability
        description: probability_low must not be above probability
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: probability, column_B: probability_low, or_equal: true}
      - name: probability_above_probability_high
        description: probability must not be above probability_high
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: probability_high, column_B: probability, or_equal: true}
