apiVersion: v3.2.0
kind: DataContract
id: railrel.system_links
version: 1.0.0
status: active
schema:
  - name: system_links
    physicalType: table
    dataGranularityDescription: One row per input of a gate.
    description: >-
      How the nodes of system_nodes are joined. A node that several gates use has several rows.
    relationships:
      - from: [system_links.system, system_links.node]
        to:
          - system_nodes.yaml#schema/system_nodes/properties/system
          - system_nodes.yaml#schema/system_nodes/properties/node
      - from: [system_links.system, system_links.input]
        to:
          - system_nodes.yaml#schema/system_nodes/properties/system
          - system_nodes.yaml#schema/system_nodes/properties/node
    properties:
      - name: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: node
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node}]
        transformDescription: Here, the one that has the input.
        required: true
        primaryKey: true
      - name: position
        tags: [own_meaning]
        logicalType: integer
        physicalType: INTEGER
        description: >-
          The input's place in the gate, from 1. An inhibit gate's second input is its condition.
        primaryKey: true
      - name: input
        logicalType: string
        physicalType: VARCHAR
        description: The node that is the input.
        required: true
      - name: start_junction
        logicalType: string
        physicalType: VARCHAR
        description: In a network, where the block's link starts. The network runs from in to out.
      - name: end_junction
        logicalType: string
        physicalType: VARCHAR
        description: In a network, where the block's link ends.
      - name: is_one_way
        logicalType: boolean
        physicalType: BOOLEAN
        description: In a network, the link works only from its start to its end.
