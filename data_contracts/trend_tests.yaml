apiVersion: v3.2.0
kind: DataContract
id: railrel.trend_tests
version: 1.0.0
status: active
schema:
  - name: trend_tests
    physicalType: table
    dataGranularityDescription: One row per repairable group and test.
    description: >-
      The tests that lead to the choice of a model. Life tables have none.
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
      - name: test
        logicalType: string
        physicalType: VARCHAR
        description: The test. The first three and kvaloy_lindqvist look for a trend.
        primaryKey: true
        required: true
        enum:
          - value: laplace
          - value: mil_hdbk_189
          - value: lewis_robinson
          - value: serial_correlation
          - value: serial_correlation_detrended
          - value: kvaloy_lindqvist
          - value: unequal_assets
          - value: clustering
      - name: statistic
        logicalType: number
        physicalType: DOUBLE
        description: >-
          A score for laplace, lewis_robinson and kvaloy_lindqvist (positive is worsening);
          chi-square for mil_hdbk_189 (small is worsening); the lag-1 correlation of gaps within
          assets; or the variance of counts over that expected, between assets (unequal_assets) or
          stretches of time (clustering).
      - name: degrees_of_freedom
        logicalType: number
        physicalType: DOUBLE
        description: Of the statistic's distribution, where it has any.
      - name: p_value
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/p_value}]
        transformDescription: Two-sided, but one-sided for unequal_assets and clustering.
      - name: is_significant
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_significant}]
        transformDescription: The p-value is below the level at which the choice of model heeds this test.
      - name: note
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/note}]
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
