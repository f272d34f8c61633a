apiVersion: v3.2.0
kind: DataContract
id: railrel.system_cut_sets
version: 1.0.0
status: active
schema:
  - name: system_cut_sets
    physicalType: table
    dataGranularityDescription: One row per listed minimal cut set.
    description: >-
      The most probable minimal cut sets at the first mission time. The first is the critical path;
      systems counts them all.
    relationships:
      - from: [system_cut_sets.system, system_cut_sets.node]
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
      - name: rank
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rank}]
        transformDescription: By probability; by size where there are no probabilities.
        primaryKey: true
      - name: events
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/events}]
        required: true
      - name: event_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_count}]
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_probability}]
        transformDescription: That its events have occurred and the top event holds. A set of no events means that the top event holds when none occurs.
      - name: importance
        logicalType: number
        physicalType: DOUBLE
        description: Its probability / P(top).
