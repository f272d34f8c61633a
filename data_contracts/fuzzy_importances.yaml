apiVersion: v3.2.0
kind: DataContract
id: railrel.fuzzy_importances
version: 1.0.0
status: active
schema:
  - name: fuzzy_importances
    physicalType: table
    dataGranularityDescription: One row per fuzzy top event and event under it.
    description: Both measures are distances between alpha-cuts of the top event.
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
      - name: event
        logicalType: string
        physicalType: VARCHAR
        description: The basic event. A common cause group has one for each of its causes.
        primaryKey: true
        required: true
      - name: description
        logicalType: string
        physicalType: VARCHAR
        description: What the model says of it.
      - name: probability
        physicalType: DOUBLE
        description: The event's probability at its mode.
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
      - name: basis
        logicalType: string
        physicalType: VARCHAR
        description: The error factor, ratings or fit that the triangle comes from.
      - name: fuzzy_importance
        physicalType: DOUBLE
        description: FII, the distance to the top event with this event at 0.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: uncertainty_importance
        physicalType: DOUBLE
        description: FUI, the distance to the top event with this event at its mode.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: importance_rank
        physicalType: INTEGER
        description: 1 for the greatest FII.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: uncertainty_rank
        physicalType: INTEGER
        description: 1 for the greatest FUI.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
