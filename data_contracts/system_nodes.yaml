apiVersion: v3.2.0
kind: DataContract
id: railrel.system_nodes
version: 1.0.0
status: active
schema:
  - name: system_nodes
    id: system_nodes
    physicalType: table
    dataGranularityDescription: One row per system and node.
    description: >-
      The gates and blocks of each model, with their figures at the first mission time. With
      system_links, all that a drawing needs.
    properties:
      - name: system
        id: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: node
        id: node
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node}]
        required: true
        primaryKey: true
      - name: position
        tags: [own_meaning]
        logicalType: integer
        physicalType: INTEGER
        description: The order in which a walk down from the top first meets the node.
      - name: kind
        tags: [own_meaning]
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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_top}]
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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/description}]
      - name: law
        logicalType: string
        physicalType: VARCHAR
        description: >-
          How an event fails, in words: its law, state, repair and copies.
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        transformDescription: That of the fitted group, if the law comes from the log.
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        transformDescription: That of the fitted group.
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node_probability}]
      - name: probability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_independent}]
      - name: reliability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability}]
      - name: reliability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_independent}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        transformDescription: NULL unless the law comes from the log.
      - name: scope
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/scope}]
      - name: rate_basis
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rate_basis}]
