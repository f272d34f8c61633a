apiVersion: v3.2.0
kind: DataContract
id: railrel.forecasts
version: 1.0.0
status: active
schema:
  - name: forecasts
    physicalType: table
    dataGranularityDescription: One row per group.
    description: The failures to expect of the assets in service, over the horizon that follows the end of observation.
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
      - name: method
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/method}]
      - name: reason
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reason}]
        required: true
      - name: horizon
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/horizon}]
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: forecast_from
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The end of observation; NULL unless the log is dated.
      - name: forecast_to
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The end of the horizon.
      - name: assets_in_service
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/assets_in_service}]
        transformDescription: These are the ones that the forecast covers.
      - name: predicted_failures
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures}]
      - name: predicted_failures_lower
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures_lower}]
      - name: predicted_failures_upper
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/predicted_failures_upper}]
      - name: model_failures
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model_failures}]
      - name: constant_rate_failures
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/constant_rate_failures}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
    quality:
      - name: predicted_failures_bounds_in_order
        description: predicted_failures_upper must not be below predicted_failures_lower
        type: custom
        engine: greatExpectations
        implementation:
          type: expect_column_pair_values_a_to_be_greater_than_b
          kwargs: {column_A: predicted_failures_upper, column_B: predicted_failures_lower, or_equal: true}
