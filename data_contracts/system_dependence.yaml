apiVersion: v3.2.0
kind: DataContract
id: railrel.system_dependence
version: 1.0.0
status: active
schema:
  - name: system_dependence
    physicalType: table
    dataGranularityDescription: One row per member of a dependence group, or per coupling.
    description: The dependence that each model states.
    properties:
      - name: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: dependence
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/dependence}]
        required: true
        primaryKey: true
      - name: member
        logicalType: string
        physicalType: VARCHAR
        description: A member, or the block whose hazard a coupling raises.
        primaryKey: true
        required: true
      - name: source
        logicalType: string
        physicalType: VARCHAR
        description: The block whose hazard a coupling passes on.
        primaryKey: true
      - name: model
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: The dependence model.
        required: true
        enum:
          - value: hazard_coupling
          - value: interactive_failure
          - value: beta_factor
          - value: multiple_greek_letter
          - value: alpha_factor
          - value: phi_factor
          - value: basic_parameter
          - value: square_root
          - value: mutually_exclusive
      - name: beta
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/beta}]
        transformDescription: NULL where the dependence model has no beta.
      - name: basis
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: What the beta rests on; assumed, unless the model says otherwise.
      - name: factors
        logicalType: string
        physicalType: VARCHAR
        description: The factors, where the model has them.
      - name: meaning
        logicalType: string
        physicalType: VARCHAR
        description: The model and what it does, in words.
