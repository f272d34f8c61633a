apiVersion: v3.2.0
kind: DataContract
id: railrel.period_reliability
version: 1.0.0
status: active
schema:
  - name: period_reliability
    physicalType: table
    dataGranularityDescription: One row per group of a dated log and month, empty months too.
    description: Failures and exposure by month, and the observed MTBF of the twelve months that end with it. The first eleven rows have fewer months behind them, and the first and last month may be partial.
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
      - name: month_start
        logicalType: date
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/month_start}]
        required: true
        primaryKey: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        required: true
      - name: exposure
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/exposure}]
        required: true
      - name: rolling_mtbf
        logicalType: number
        physicalType: DOUBLE
        description: rolling_exposure / rolling_failures; NULL without a failure.
        customProperties: [{property: unit, value: time_unit}]
      - name: rolling_mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: Its exact chi-square lower bound, which does not allow for clustering; NULL without exposure.
        customProperties: [{property: unit, value: time_unit}]
      - name: rolling_mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: Its upper bound; NULL without a failure.
        customProperties: [{property: unit, value: time_unit}]
      - name: rolling_failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures in this month and the eleven before.
        required: true
      - name: rolling_exposure
        logicalType: number
        physicalType: DOUBLE
        description: Exposure in this month and the eleven before.
        required: true
        customProperties: [{property: unit, value: time_unit}]
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
        required: true
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
