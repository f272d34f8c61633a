apiVersion: v3.2.0
kind: DataContract
id: railrel.window_owners
version: 1.0.0
status: active
schema:
  - name: window_owners
    physicalType: table
    dataGranularityDescription: One row per group.
    description: Which rows of observation_windows the view exposure gives it.
    properties:
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
        primaryKey: true
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
      - name: owner_group_id
        logicalType: integer
        physicalType: INTEGER
        description: The group whose windows it has, which is itself or its subsystem.
        relationships: [{to: groups.yaml#schema/groups/properties/group_id}]
      - name: window_id_offset
        logicalType: integer
        physicalType: BIGINT
        description: Added to the owner's window_id, it gives this group's.
      - name: asset_id_offset
        logicalType: integer
        physicalType: BIGINT
        description: Added to the owner's asset_id, it gives this group's.
