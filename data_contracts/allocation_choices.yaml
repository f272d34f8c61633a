apiVersion: v3.2.0
kind: DataContract
id: railrel.allocation_choices
version: 1.0.0
status: active
schema:
  - name: allocation_choices
    physicalType: table
    dataGranularityDescription: One row per plan and component.
    description: The alternatives that make up each plan.
    properties:
      - name: plan_id
        logicalType: integer
        physicalType: INTEGER
        description: The row of allocation_plans.
        primaryKey: true
        required: true
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
        primaryKey: true
        required: true
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL where the subsystem is decided as a whole.
        primaryKey: true
      - name: alternative
        logicalType: string
        physicalType: VARCHAR
        description: The alternative taken.
        required: true
