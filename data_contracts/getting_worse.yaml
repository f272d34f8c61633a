apiVersion: v3.2.0
kind: DataContract
id: railrel.getting_worse
version: 1.0.0
status: active
schema:
  - name: getting_worse
    physicalType: view
    dataGranularityDescription: One row per group whose direction is worse, the furthest above its average first.
    description: A subsystem's row includes its components' failures.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: observed_mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_mtbf}]
      - name: mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf}]
      - name: mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_lower}]
      - name: mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_upper}]
      - name: rate_against_average
        logicalType: number
        physicalType: DOUBLE
        description: The current failure rate, as a multiple of the average rate.
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
      - name: current_mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf}]
      - name: current_mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf_lower}]
      - name: current_mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_mtbf_upper}]
      - name: current_failure_rate
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_failure_rate}]
      - name: current_failure_rate_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_failure_rate_lower}]
      - name: current_failure_rate_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_failure_rate_upper}]
      - name: direction
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/direction}]
      - name: changed_since
        logicalType: date
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/changed_since}]
      - name: change_ratio
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/change_ratio}]
      - name: current_note
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_note}]
