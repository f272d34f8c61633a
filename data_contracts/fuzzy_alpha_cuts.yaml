apiVersion: v3.2.0
kind: DataContract
id: railrel.fuzzy_alpha_cuts
version: 1.0.0
status: active
schema:
  - name: fuzzy_alpha_cuts
    physicalType: table
    dataGranularityDescription: One row per fuzzy result and level of alpha.
    description: Plot alpha against low and high for the membership function. Of each tree the 100 highest-ranked sequences are kept.
    relationships:
      - from: [fuzzy_alpha_cuts.system, fuzzy_alpha_cuts.event_tree]
        to:
          - risk_totals.yaml#schema/risk_totals/properties/system
          - risk_totals.yaml#schema/risk_totals/properties/event_tree
    properties:
      - name: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: quantity
        logicalType: string
        physicalType: VARCHAR
        description: A top event's probability, a sequence's probability or risk, or a tree's total risk with forks adding up to one or by interval arithmetic.
        primaryKey: true
        required: true
        enum: [{value: top_event}, {value: sequence_probability}, {value: sequence_risk}, {value: total_risk}, {value: interval_total_risk}]
      - name: event_tree
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/event_tree}]
        transformDescription: NULL for a top event.
        primaryKey: true
      - name: name
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: The top event or sequence; for a total, the event tree.
        primaryKey: true
        required: true
      - name: alpha
        physicalType: DOUBLE
        description: The level of membership.
        primaryKey: true
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: low
        physicalType: DOUBLE
        description: The lower end of the cut.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: high
        physicalType: DOUBLE
        description: The upper end.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
    quality:
      - name: low_above_high
        description: low must not be above high
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: high, column_B: low, or_equal: true}
