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
      - name: mission_time
        logicalType: number
        physicalType: DOUBLE
        description: The time since the mission began.
        primaryKey: true
        customProperties: [{property: unit, value: time_unit}]
      - name: runs
        logicalType: integer
        physicalType: INTEGER
        description: The number of simulated missions.
      - name: availability
        physicalType: DOUBLE
        description: The share of runs in which the system works at that time.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: availability_lower
        logicalType: number
        physicalType: DOUBLE
        description: Its lower bound, for the number of runs only.
      - name: availability_upper
        logicalType: number
        physicalType: DOUBLE
        description: Its upper bound, for the number of runs only.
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
        logicalType: number
        physicalType: DOUBLE
        description: The mean number of system failures so far.
