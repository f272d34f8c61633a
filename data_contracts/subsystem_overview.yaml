apiVersion: v3.2.0
kind: DataContract
id: railrel.subsystem_overview
version: 1.0.0
status: active
schema:
  - name: subsystem_overview
    physicalType: view
    dataGranularityDescription: One row per subsystem.
    description: The headline figures side by side.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        primaryKey: true
      - name: assets_in_service
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/assets_in_service}]
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
      - name: model
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model}]
        transformDescription: The one chosen.
      - name: trend
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/trend}]
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf}]
      - name: mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_lower}]
      - name: mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_upper}]
      - name: observed_mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/observed_mtbf}]
      - name: mttr_hours
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mttr_hours}]
      - name: availability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset_availability}]
      - name: predicted_failures
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures}]
      - name: horizon
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/horizon}]
      - name: expected_delay_minutes_per_year
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/expected_delay_minutes_per_year}]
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
      - name: is_mtbf_extrapolated
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_mtbf_extrapolated}]
