apiVersion: v3.2.0
kind: DataContract
id: railrel.risk_totals
version: 1.0.0
status: active
schema:
  - name: risk_totals
    physicalType: table
    dataGranularityDescription: One row per event tree.
    description: Risks are expected harm in severity_unit, over the mission or per demand as basis says; NULL without severities.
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
      - name: description
        logicalType: string
        physicalType: VARCHAR
        description: What the model says of the tree.
      - name: mission_time
        physicalType: DOUBLE
        description: The model's first mission time, in its time unit.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: basis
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
        description: True where fuzzy inputs spread a result.
        required: true
      - name: risk
        physicalType: DOUBLE
        description: The total at the modes.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk_independent
        physicalType: DOUBLE
        description: The same without common cause; exclusions are kept.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk_low
        physicalType: DOUBLE
        description: The lower bound at alpha 0 with every fork adding up to one.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: risk_high
        physicalType: DOUBLE
        description: The upper bound likewise.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: ranking_value
        physicalType: DOUBLE
        description: The ranking value of that total.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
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
