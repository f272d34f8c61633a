apiVersion: v3.2.0
kind: DataContract
id: railrel.system_simulation
version: 1.0.0
status: active
schema:
  - name: system_simulation
    physicalType: table
    dataGranularityDescription: One row per repairable top event and time.
    description: A seeded simulation of failures and repairs, with the model's dependence.
    relationships:
      - from: [system_simulation.system, system_simulation.node]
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
      - name: mission_time
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mission_time}]
        primaryKey: true
      - name: runs
        logicalType: integer
        physicalType: INTEGER
        description: The number of simulated missions.
      - name: availability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node_availability}]
        transformDescription: Estimated as the share of runs in which it works.
      - name: availability_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_lower}]
        transformDescription: For the number of runs only.
      - name: availability_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_upper}]
        transformDescription: For the number of runs only.
      - name: reliability_with_repair
        physicalType: DOUBLE
        description: >-
          The share of runs with no system failure so far, though blocks may have failed and been
          repaired.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reliability_with_repair_lower
        logicalType: number
        physicalType: DOUBLE
        description: Its lower bound, for the number of runs only.
      - name: reliability_with_repair_upper
        logicalType: number
        physicalType: DOUBLE
        description: Its upper bound, for the number of runs only.
      - name: failures
        tags: [own_meaning]
        logicalType: number
        physicalType: DOUBLE
        description: The mean number of system failures so far.
