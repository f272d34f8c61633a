apiVersion: v3.2.0
kind: DataContract
id: railrel.availability
version: 1.0.0
status: active
schema:
  - name: availability
    physicalType: table
    dataGranularityDescription: One row per group whose log gives repair times.
    description: Per asset. Failures without a repair time are taken to last as long as the others.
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
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
      - name: timed_repairs
        logicalType: integer
        physicalType: BIGINT
        description: Those with a repair time.
      - name: mttr_hours
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mttr_hours}]
      - name: mttr_hours_lower
        physicalType: DOUBLE
        description: Its lower bound; NULL with fewer than 5 timed repairs.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: mttr_hours_upper
        physicalType: DOUBLE
        description: Its upper bound.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: median_repair_hours
        physicalType: DOUBLE
        description: Half of the repairs took at most this long.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: p90_repair_hours
        physicalType: DOUBLE
        description: Nine in ten repairs took at most this long.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: observed_mtbf_hours
        physicalType: DOUBLE
        description: Exposure / failures, in calendar hours; NULL where the time unit cannot be turned into hours.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: availability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset_availability}]
      - name: availability_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_lower}]
        transformDescription: At a constant failure rate.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: availability_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_upper}]
        transformDescription: At a constant failure rate.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: uptime_share
        physicalType: DOUBLE
        description: The share of the observed calendar time with no failure open; overlapping outages of an asset count once. NULL unless the log is dated, and where the outages exceed that time.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
        transformDescription: NULL where none is missing.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
