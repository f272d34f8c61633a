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
        description: The top event.
        primaryKey: true
        required: true
      - name: dependence
        logicalType: string
        physicalType: VARCHAR
        description: The group whose beta is varied.
        primaryKey: true
        required: true
      - name: beta
        logicalType: number
        physicalType: DOUBLE
        description: The beta.
        primaryKey: true
      - name: is_stated
        logicalType: boolean
        physicalType: BOOLEAN
        description: This is the model's own beta.
      - name: probability
        physicalType: DOUBLE
        description: >-
          The chance that the node is failed at that time, with whatever repairs the model has.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reliability
        physicalType: DOUBLE
        description: >-
          The chance of no failure of the node up to that time if nothing is repaired, with the
          model's dependence.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
