apiVersion: v3.2.0
kind: DataContract
id: railrel.system_importance
version: 1.0.0
status: active
schema:
  - name: system_importance
    physicalType: table
    dataGranularityDescription: One row per top event and basic event.
    description: >-
      How much each event matters to the top event's probability at the first mission time. A member
      of a common-cause group appears as its failure alone, beside the common causes.
    properties:
      - name: system
        logicalType: string
        physicalType: VARCHAR
        description: The name of the system model.
        primaryKey: true
        required: true
      - name: node
        logicalType: string
        physicalType: VARCHAR
        description: The top event.
        primaryKey: true
        required: true
      - name: event
        logicalType: string
        physicalType: VARCHAR
        description: The event, block or common cause.
        primaryKey: true
        required: true
      - name: rank
        logicalType: integer
        physicalType: INTEGER
        description: By criticality, from 1.
      - name: description
        logicalType: string
        physicalType: VARCHAR
        description: The model's description of the event.
      - name: probability
        physicalType: DOUBLE
        description: The event's probability.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: birnbaum
        logicalType: number
        physicalType: DOUBLE
        description: P(top given the event) - P(top given its absence).
      - name: criticality
        logicalType: number
        physicalType: DOUBLE
        description: Birnbaum x P(event) / P(top).
      - name: fussell_vesely
        logicalType: number
        physicalType: DOUBLE
        description: P(some minimal cut set that holds the event) / P(top).
      - name: risk_achievement_worth
        logicalType: number
        physicalType: DOUBLE
        description: P(top given the event) / P(top).
      - name: risk_reduction_worth
        logicalType: number
        physicalType: DOUBLE
        description: P(top) / P(top given the event's absence); NULL where that is infinite.
