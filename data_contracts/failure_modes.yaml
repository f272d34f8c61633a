apiVersion: v3.2.0
kind: DataContract
id: railrel.failure_modes
version: 1.0.0
status: active
schema:
  - name: failure_modes
    physicalType: table
    dataGranularityDescription: One row per subsystem, component and cause that has failures.
    description: A failure mode, effects and criticality analysis (FMECA) filled from the log. Each failure is in one row.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failed_component}]
        primaryKey: true
      - name: cause
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cause}]
        primaryKey: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        required: true
      - name: mode_share
        physicalType: DOUBLE
        description: Its share of the failures of its component or, without one, of its subsystem.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: failure_rate
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_rate}]
        transformDescription: This mode's share of it.
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: failures_per_year
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures_per_year}]
        transformDescription: This mode's share of it.
      - name: delay_probability
        physicalType: DOUBLE
        description: The share of its recorded delays that are above 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: delay_per_failure_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_per_failure_minutes}]
      - name: mean_downtime_hours
        physicalType: DOUBLE
        description: The mean of the recorded downtimes.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: expected_delay_minutes_per_year
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/expected_delay_minutes_per_year}]
        transformDescription: This is the criticality.
      - name: criticality_rank
        physicalType: BIGINT
        description: The place among all modes by criticality, from 1; NULL without one.
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        transformDescription: The subsystem's, for a mode without a component.
        required: true
