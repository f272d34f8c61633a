apiVersion: v3.2.0
kind: DataContract
id: railrel.fuzzy_cut_sets
version: 1.0.0
status: active
schema:
  - name: fuzzy_cut_sets
    physicalType: table
    dataGranularityDescription: One row per fuzzy top event and minimal cut set, up to 100 each.
    description: The cut sets with the greatest ranking values.
    properties:
      - name: system
        logicalType: string
        physicalType: VARCHAR
        description: The system model.
        primaryKey: true
        required: true
      - name: top_event
        logicalType: string
        physicalType: VARCHAR
        description: The top event.
        primaryKey: true
        required: true
      - name: rank
        physicalType: INTEGER
        description: 1 for the greatest ranking value.
        primaryKey: true
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: events
        logicalType: string
        physicalType: VARCHAR
        description: The events, parted by commas.
        required: true
      - name: event_count
        physicalType: INTEGER
        description: The order of the cut set.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: probability
        physicalType: DOUBLE
        description: The product of the events' probabilities at their modes.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: probability_low
        physicalType: DOUBLE
        description: The least probability at alpha 0.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: probability_high
        physicalType: DOUBLE
        description: The greatest probability at alpha 0.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: ranking_value
        physicalType: DOUBLE
        description: The midpoints of the alpha-cuts, averaged with the weights alpha squared.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
