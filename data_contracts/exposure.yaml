apiVersion: v3.2.0
kind: DataContract
id: railrel.exposure
version: 1.0.0
status: active
schema:
  - name: exposure
    id: exposure
    physicalType: view
    dataGranularityDescription: One row per group, asset and unbroken stretch of observation.
    description: Components repeat their subsystem's stretches, so sum within one group.
    properties:
      - name: window_id
        id: window_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_id}]
        primaryKey: true
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
      - name: asset
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset}]
        transformDescription: NULL too for a subsystem taken as one system.
      - name: asset_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset_id}]
      - name: unit_count
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/unit_count}]
      - name: observed_from
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_from}]
      - name: observed_to
        logicalType: timestamp
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_to}]
      - name: start_age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/start_age}]
        required: true
      - name: end_age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/end_age}]
      - name: exposure
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/exposure}]
        transformDescription: (end_age - start_age) * unit_count.
        required: true
      - name: starts_new
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/starts_new}]
      - name: ends_at_failure
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/ends_at_failure}]
      - name: subsystem_window_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem_window_id}]
