apiVersion: v3.2.0
kind: DataContract
id: railrel.current_rate_mixtures
version: 1.0.0
status: active
schema:
  - name: current_rate_mixtures
    physicalType: internal
    dataGranularityDescription: One row per group whose current rate is tracked.
    description: The logarithm of the current failure rate, as a mixture of normal distributions. It is stored between steps and not published.
    properties:
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
        primaryKey: true
      - name: weights
        logicalType: array
        physicalType: DOUBLE[]
        description: Of the normal distributions; they add up to 1.
        required: true
      - name: means
        logicalType: array
        physicalType: DOUBLE[]
        description: Their means.
        required: true
      - name: deviations
        logicalType: array
        physicalType: DOUBLE[]
        description: Their standard deviations.
        required: true
      - name: has_quiet_end
        logicalType: boolean
        physicalType: BOOLEAN
        description: The rate leaves out a near silence at the log's end, which may be a late export.
        required: true
