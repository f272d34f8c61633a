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
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/plan_id}]
        required: true
        primaryKey: true
        relationships: [{to: allocation_plans.yaml#schema/allocation_plans/properties/plan_id}]
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: alternative
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/alternative}]
        required: true
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        transformDescription: NULL where the log has no such group.
