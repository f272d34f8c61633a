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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: top_event
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/top_event}]
        required: true
        primaryKey: true
      - name: rank
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rank}]
        transformDescription: By ranking value.
        required: true
        primaryKey: true
      - name: events
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/events}]
        required: true
      - name: event_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_count}]
        required: true
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_probability}]
        transformDescription: The product of the events' modes.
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
      - name: ranking_value
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/ranking_value}]
        required: true
        logicalTypeOptions: {maximum: 1}
