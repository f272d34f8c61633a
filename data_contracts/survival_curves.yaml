apiVersion: v3.2.0
kind: DataContract
id: railrel.survival_curves
version: 1.0.0
status: active
schema:
  - name: survival_curves
    physicalType: table
    dataGranularityDescription: One row per group and time at which something failed; at most 80 a group.
    description: The Kaplan-Meier curve, and the points of the probability plot.
    properties:
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        required: true
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/component}]
        primaryKey: true
      - name: point
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 1 within the group, by time.
        primaryKey: true
      - name: time
        physicalType: DOUBLE
        description: The lifetime, or the time since the asset's last failure; half a recording step for tied failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: of_gaps
        logicalType: boolean
        physicalType: BOOLEAN
        description: True for repairable assets. Their curve means little where the model is a trend.
      - name: is_sampled
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_sampled}]
        transformDescription: It has about 10,000 gaps.
      - name: at_risk
        logicalType: integer
        physicalType: BIGINT
        description: Units or gaps that had lasted until just before this time.
      - name: failures
        tags: [own_meaning]
        logicalType: integer
        physicalType: BIGINT
        description: Those that failed at exactly this time.
      - name: survival
        physicalType: DOUBLE
        description: The share that lasts beyond this time.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: survival_lower
        physicalType: DOUBLE
        description: Its lower bound (Greenwood, log-log); NULL where survival is 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: survival_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: plotting_position
        physicalType: DOUBLE
        description: The share failed, at the middle of the step; NULL after survival has reached 0.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: fitted_survival
        physicalType: DOUBLE
        description: The chosen model's survival, given survival to the youngest entry age; NULL for a trend or no model.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
