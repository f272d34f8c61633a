apiVersion: v3.2.0
kind: DataContract
id: railrel.system_beta_sweep
version: 1.0.0
status: active
schema:
  - name: system_beta_sweep
    physicalType: table
    dataGranularityDescription: One row per top event, dependence group and beta.
    description: >-
      The top event at the first mission time with all betas of one group at one value, and the
      other groups as stated.
    relationships:
      - from: [system_beta_sweep.system, system_beta_sweep.node]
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
      - name: dependence
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/dependence}]
        transformDescription: Its beta is the one varied.
        required: true
        primaryKey: true
      - name: beta
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta}]
        primaryKey: true
      - name: is_stated
        logicalType: boolean
        physicalType: BOOLEAN
        description: This is the model's own beta.
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node_probability}]
      - name: reliability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability}]
