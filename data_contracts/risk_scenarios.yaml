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
    properties:
      - name: system
        logicalType: string
        physicalType: VARCHAR
        description: The system model.
        primaryKey: true
        required: true
      - name: event_tree
        logicalType: string
        physicalType: VARCHAR
        description: The event tree.
        primaryKey: true
        required: true
      - name: sequence
        logicalType: string
        physicalType: VARCHAR
        description: The sequence's name, or its number in the tree.
        primaryKey: true
        required: true
      - name: position
        physicalType: INTEGER
        description: Its order in the tree.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: description
        logicalType: string
        physicalType: VARCHAR
        description: What the model says of the outcome.
      - name: path
        logicalType: string
        physicalType: VARCHAR
        description: The questions and answers that lead to it; several paths are parted by a bar.
        required: true
      - name: probability
        physicalType: DOUBLE
        description: The probability that the initiating event occurs and ends in this sequence.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: probability_low
        physicalType: DOUBLE
        description: The least probability at alpha 0.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: probability_high
        physicalType: DOUBLE
        description: The greatest probability at alpha 0.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: probability_independent
        physicalType: DOUBLE
        description: The probability at the modes without common cause; exclusions are kept.
        required: true
        logicalType: number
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
        physicalType: DOUBLE
        description: Severity times frequency, or else times probability; NULL without severities.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk_low
        physicalType: DOUBLE
        description: The least risk at alpha 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk_high
        physicalType: DOUBLE
        description: The greatest risk at alpha 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: ranking_value
        physicalType: DOUBLE
        description: The ranking value of the risk, or else of the frequency or probability.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: rank
        physicalType: INTEGER
        description: 1 for the greatest ranking value of its tree.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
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
