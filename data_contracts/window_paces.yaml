apiVersion: v3.2.0
kind: DataContract
id: railrel.window_paces
version: 1.0.0
status: active
schema:
  - name: window_paces
    physicalType: internal
    dataGranularityDescription: One row per stored window of a subsystem whose assets do not all age at one even pace.
    description: When each asset gathered its age. It is stored between steps and not published.
    properties:
      - name: window_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_id}]
        primaryKey: true
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
      - name: recent_usage
        logicalType: number
        physicalType: DOUBLE
        description: The asset's usage in a calendar hour, over the window's last year.
        required: true
        logicalTypeOptions: {minimum: 0}
      - name: units_in_service
        logicalType: integer
        physicalType: BIGINT
        description: The assets that the window stands for; 0 if it ends before the log does.
        required: true
      - name: course
        logicalType: array
        physicalType: DOUBLE[]
        description: The age at 47 times within the window; NULL if the age keeps within a week of an even pace.
