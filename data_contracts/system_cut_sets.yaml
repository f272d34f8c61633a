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
      - name: rank
        logicalType: integer
        physicalType: INTEGER
        description: By probability, from 1; by size where there are no probabilities.
        primaryKey: true
      - name: events
        logicalType: string
        physicalType: VARCHAR
        description: The events that together fail the system, with commas between.
        required: true
      - name: event_count
        logicalType: integer
        physicalType: INTEGER
        description: The order of the cut set.
      - name: probability
        physicalType: DOUBLE
        description: The chance that all its events occur.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: importance
        logicalType: number
        physicalType: DOUBLE
        description: Its probability / P(top).
