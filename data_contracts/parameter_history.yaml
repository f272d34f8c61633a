apiVersion: v3.2.0
kind: DataContract
id: railrel.parameter_history
version: 1.0.0
status: active
schema:
  - name: parameter_history
    physicalType: table
    dataGranularityDescription: One row per run and group.
    description: Each run's reliability_parameters and chosen parameters.
    properties:
      - name: run_number
        logicalType: integer
        physicalType: INTEGER
        description: The run, as in runs.
        primaryKey: true
        required: true
      - name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
        primaryKey: true
        required: true
      - name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL for the subsystem's own row.
        primaryKey: true
      - name: model
        logicalType: string
        physicalType: VARCHAR
        description: The chosen model; NULL where there was no estimate.
      - name: parameters
        logicalType: string
        physicalType: VARCHAR
        description: The chosen model's estimates, as a JSON object.
      - name: failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures observed.
        required: true
      - name: exposure
        logicalType: number
        physicalType: DOUBLE
        description: Time observed over all assets, in time_unit.
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of exposure and MTBF.
      - name: mtbf
        logicalType: number
        physicalType: DOUBLE
        description: MTBF per asset, in time_unit.
      - name: mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: Lower bound of the MTBF.
      - name: mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound of the MTBF.
      - name: failure_rate
        logicalType: number
        physicalType: DOUBLE
        description: Failures per asset and time_unit.
      - name: failure_rate_lower
        logicalType: number
        physicalType: DOUBLE
        description: Lower bound of the failure rate.
      - name: failure_rate_upper
        logicalType: number
        physicalType: DOUBLE
        description: Upper bound of the failure rate.
