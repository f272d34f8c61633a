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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: top_event
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/top_event}]
        required: true
        primaryKey: true
      - name: event
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event}]
        required: true
        primaryKey: true
      - name: description
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/description}]
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_probability}]
        required: true
      - name: probability_low
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_low}]
        required: true
        logicalTypeOptions: {maximum: 1}
      - name: probability_high
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_high}]
        required: true
        logicalTypeOptions: {maximum: 1}
      - name: basis
        tags: [own_meaning]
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
