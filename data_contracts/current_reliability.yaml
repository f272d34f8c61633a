apiVersion: v3.2.0
kind: DataContract
id: railrel.current_reliability
version: 1.0.0
status: active
schema:
  - name: current_reliability
    physicalType: view
    dataGranularityDescription: One row per group.
    description: The MTBF now, which way it has moved and since when, beside the model of the whole log.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: current_mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf}]
      - name: current_mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf_lower}]
      - name: current_mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf_upper}]
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: direction
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/direction}]
      - name: changed_since
        logicalType: date
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/changed_since}]
      - name: change_ratio
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/change_ratio}]
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
      - name: mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf}]
      - name: current_note
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_note}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
