apiVersion: v3.2.0
kind: DataContract
id: railrel.system_nodes
version: 1.0.0
status: active
schema:
  - name: system_nodes
    physicalType: table
    dataGranularityDescription: One row per system and node.
    description: >-
      The gates and blocks of each model, with their figures at the first mission time. With
      system_links, all that a drawing needs.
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
        description: The node's name.
        primaryKey: true
        required: true
      - name: position
        logicalType: integer
        physicalType: INTEGER
        description: The order in which a walk down from the top first meets the node.
      - name: kind
        logicalType: string
        physicalType: VARCHAR
        description: The kind of gate, arrangement or event.
        required: true
        enum:
          - value: series
          - value: parallel
          - value: k_out_of_n
          - value: network
          - value: and
          - value: or
          - value: at_least
          - value: not
          - value: xor
          - value: priority_and
          - value: inhibit
          - value: event
          - value: undeveloped
          - value: house
      - name: k
        logicalType: integer
        physicalType: INTEGER
        description: >-
          The inputs that must fail for at_least, or work for k_out_of_n; the copies that a block
          needs, NULL for all.
      - name: copies
        logicalType: integer
        physicalType: INTEGER
        description: How many like assets an event or block is.
      - name: is_top
        logicalType: boolean
        physicalType: BOOLEAN
        description: The node is a top event.
      - name: is_inline
        logicalType: boolean
        physicalType: BOOLEAN
        description: Written inside another gate, so that its name is railrel's.
      - name: is_on_critical_path
        logicalType: boolean
        physicalType: BOOLEAN
        description: The most probable cut set of a top event reaches the top through this node.
      - name: description
        logicalType: string
        physicalType: VARCHAR
        description: The model's description of the node.
      - name: law
        logicalType: string
        physicalType: VARCHAR
        description: >-
          How an event fails, in words: its law, state, repair and copies.
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The fitted group's subsystem, if the law comes from the log.
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The fitted group's component.
      - name: probability
        physicalType: DOUBLE
        description: >-
          The chance that the node is failed at that time, with whatever repairs the model has.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: probability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The probability with no dependence between failures.
      - name: reliability
        physicalType: DOUBLE
        description: >-
          The chance of no failure of the node up to that time if nothing is repaired, with the
          model's dependence.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reliability_independent
        physicalType: DOUBLE
        description: The reliability with no dependence between failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
