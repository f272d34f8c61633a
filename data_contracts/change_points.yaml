apiVersion: v3.2.0
kind: DataContract
id: railrel.change_points
version: 1.0.0
status: active
schema:
  - name: change_points
    physicalType: table
    dataGranularityDescription: One row per group of a dated log and lasting change in its failure rate.
    description: Where the monthly rate moved to another level by more than chance, seasons and spells explain. A gradual change shows as one or more steps, so read the date as "since about".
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
      - name: changed_at
        logicalType: date
        physicalType: DATE
        description: The first day of the first month at the new level.
        required: true
        primaryKey: true
      - name: rate_ratio
        logicalType: number
        physicalType: DOUBLE
        description: The rate until the next change over the rate since the one before, with seasons taken out. Above 1 is worse. A side without failures counts half a failure.
        required: true
        tags: [own_meaning]
      - name: rate_ratio_lower
        logicalType: number
        physicalType: DOUBLE
        description: Its lower bound, allowing for spells, with the date taken as known.
        required: true
        tags: [own_meaning]
      - name: rate_ratio_upper
        logicalType: number
        physicalType: DOUBLE
        description: Its upper bound; NULL if there was no failure before.
        tags: [own_meaning]
      - name: failures_before
        logicalType: integer
        physicalType: BIGINT
        description: Failures since the change before, or the start.
        required: true
      - name: failures_after
        logicalType: integer
        physicalType: BIGINT
        description: Failures until the next change, or the end.
        required: true
      - name: is_latest
        logicalType: boolean
        physicalType: BOOLEAN
        description: Whether it is the group's last change.
        required: true
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
