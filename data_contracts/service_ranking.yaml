apiVersion: v3.2.0
kind: DataContract
id: railrel.service_ranking
version: 1.0.0
status: active
schema:
  - name: service_ranking
    physicalType: table
    dataGranularityDescription: One row per subsystem, per component and per cause that has failures.
    description: Each level holds every failure once, so filter on level before adding up.
    properties:
      - name: level
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: What is ranked.
        primaryKey: true
        required: true
        enum: [{value: subsystem}, {value: component}, {value: cause}]
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        transformDescription: NULL for a cause that occurs in several.
        primaryKey: true
      - name: component
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failed_component}]
        transformDescription: Filled at the component level only.
        primaryKey: true
      - name: cause
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cause}]
        transformDescription: Filled at the cause level only.
        primaryKey: true
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
        required: true
      - name: stops
        physicalType: BIGINT
        description: Unscheduled stops, which are the failures not recorded with a delay of 0.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: stops_rank
        physicalType: BIGINT
        description: The place within the level by stops, from 1.
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: stops_share
        physicalType: DOUBLE
        description: The share of the level's stops.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: stops_cumulative_share
        physicalType: DOUBLE
        description: The same with all that rank above it.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: failures_with_delay
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures_with_delay}]
        required: true
      - name: delay_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_minutes}]
        transformDescription: Summed over the failures.
        logicalTypeOptions: {minimum: 0}
      - name: delay_per_failure_minutes
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay_per_failure_minutes}]
      - name: estimated_delay_minutes
        physicalType: DOUBLE
        description: The delay of all its failures, a missing one taken at the mean. Delay ranks and shares use this.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: delay_rank
        physicalType: BIGINT
        description: The place within the level by delay, from 1; NULL without a recorded delay.
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: delay_share
        physicalType: DOUBLE
        description: The share of the level's delay.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: delay_cumulative_share
        physicalType: DOUBLE
        description: The same with all that rank above it.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: period_days
        logicalType: integer
        physicalType: INTEGER
        description: The length of the two periods compared; NULL if there are none, or if its subsystems' differ.
        customProperties: [{property: unit, value: days}]
      - name: period_end
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When the latest period ends; NULL if there is none, or if its subsystems' differ.
      - name: period_stops
        physicalType: BIGINT
        description: Stops in the latest period.
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: previous_stops
        physicalType: BIGINT
        description: Stops in the period before.
        logicalType: integer
        logicalTypeOptions: {minimum: 0}
      - name: stops_change
        logicalType: number
        physicalType: DOUBLE
        description: The relative change between the two, 0.25 for a quarter more; NULL after a period without stops.
      - name: period_delay_minutes
        physicalType: DOUBLE
        description: The estimated delay in the latest period.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: previous_delay_minutes
        physicalType: DOUBLE
        description: The estimated delay in the period before.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - name: delay_change
        logicalType: number
        physicalType: DOUBLE
        description: The relative change between the two; NULL after a period without delay.
      - name: frequency_cluster
        logicalType: string
        physicalType: VARCHAR
        description: Its cluster within the level by failures; NULL where all are much alike.
        enum: [{value: frequent}, {value: rare}]
      - name: severity_cluster
        logicalType: string
        physicalType: VARCHAR
        description: Its cluster within the level by delay per failure; NULL where all are much alike or it has no recorded delay.
        enum: [{value: severe}, {value: minor}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        transformDescription: NULL for a cause, and for the failures without a component.
