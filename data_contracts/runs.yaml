apiVersion: v3.2.0
kind: DataContract
id: railrel.runs
version: 1.0.0
status: active
schema:
  - name: runs
    physicalType: table
    dataGranularityDescription: One row per published run, this one and all before it.
    description: The latest row describes the other tables.
    properties:
      - name: run_number
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/run_number}]
        required: true
        primaryKey: true
      - name: run_id
        logicalType: string
        physicalType: VARCHAR
        description: The run's id in Dagster. A run as of a past day has one too, which Dagster does not know.
        required: true
      - name: started_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When the run started, in UTC.
        required: true
      - name: finished_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When its last result was computed, in UTC.
        required: true
      - name: railrel_version
        logicalType: string
        physicalType: VARCHAR
        description: The version of railrel that ran.
        required: true
      - name: format_version
        logicalType: integer
        physicalType: INTEGER
        description: The version of this database's format that the run wrote.
        required: true
      - name: seed
        logicalType: integer
        physicalType: BIGINT
        description: The seed of every simulation.
        required: true
      - name: settings
        logicalType: string
        physicalType: VARCHAR
        description: Every setting in force, defaults included, as JSON.
        required: true
      - name: inputs
        logicalType: string
        physicalType: VARCHAR
        description: Each file read, with the SHA-256 of its content, as a JSON object.
        required: true
      - name: inputs_hash
        logicalType: string
        physicalType: VARCHAR
        description: The SHA-256 of settings, inputs and as_of together. With the same version, equal hashes give equal numbers.
        required: true
      - name: as_of
        logicalType: date
        physicalType: DATE
        description: The day at whose end the run saw the log, by --as-of. NULL for current results.
