apiVersion: v3.2.0
kind: DataContract
id: railrel.parameter_history
version: 1.0.0
status: active
schema:
  - name: parameter_history
    physicalType: table
    dataGranularityDescription: One row per run and group.
    description: Each run's reliability_parameters and chosen parameters. It has no group_id, because that number may change between runs. The current figures are NULL for runs of a release that had none.
    properties:
      # No relationship: an analyst who deletes an old row of runs must not stop all later runs.
      - name: run_number
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/run_number}]
        required: true
        primaryKey: true
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: model
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model}]
        transformDescription: The one chosen; NULL where there was no estimate.
      - name: parameters
        logicalType: string
        physicalType: VARCHAR
        description: The chosen model's estimates, as a JSON object.
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        required: true
      - name: exposure
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/exposure}]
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
      - name: failure_rate
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate}]
      - name: failure_rate_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate_lower}]
      - name: failure_rate_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate_upper}]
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
      - name: current_basis
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/current_basis}]
