apiVersion: v3.2.0
kind: DataContract
id: railrel.exposure
version: 1.0.0
status: active
schema:
  - name: exposure
    physicalType: table
    dataGranularityDescription: One row per group, asset and unbroken stretch of observation.
    description: Components repeat their subsystem's stretches, so sum within one group.
    properties:
      - name: window_id
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 0, by group, asset and age.
      - name: group_id
        logicalType: integer
        physicalType: INTEGER
        description: The row of groups.
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL for the subsystem's own rows.
      - name: asset
        logicalType: string
        physicalType: VARCHAR
        description: The asset; NULL for a subsystem taken as one system, and for units without a name.
      - name: asset_id
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 0, by group and asset.
      - name: unit_count
        logicalType: integer
        physicalType: BIGINT
        description: How many identical units the row stands for.
      - name: observed_from
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When the stretch began, on the project's clock; NULL unless the log is dated.
      - name: observed_to
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When it ended.
      - name: start_age
        physicalType: DOUBLE
        description: The age at its start, in the group's time_unit.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: end_age
        logicalType: number
        physicalType: DOUBLE
        description: The age at its end.
      - name: exposure
        physicalType: DOUBLE
        description: (end_age - start_age) * unit_count.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: starts_new
        logicalType: boolean
        physicalType: BOOLEAN
        description: The asset was new at the start, so the stretch to its first failure is a complete gap.
      - name: ends_at_failure
        logicalType: boolean
        physicalType: BOOLEAN
        description: Observation stopped at a failure.
      - name: subsystem_window_id
        logicalType: integer
        physicalType: BIGINT
        description: The subsystem's own row of which this is part; NULL in a life table.
