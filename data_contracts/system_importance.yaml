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
    relationships:
      - from: [system_importance.system, system_importance.node]
        to:
          - systems.yaml#schema/systems/properties/system
          - systems.yaml#schema/systems/properties/node
    properties:
      - name: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: node
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node}]
        transformDescription: Here, the top event.
        required: true
        primaryKey: true
      - name: event
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event}]
        required: true
        primaryKey: true
      - name: rank
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rank}]
        transformDescription: By criticality.
      - name: description
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/description}]
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_probability}]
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
