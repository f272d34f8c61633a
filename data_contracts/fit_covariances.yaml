apiVersion: v3.2.0
kind: DataContract
id: railrel.fit_covariances
version: 1.0.0
status: active
schema:
  - name: fit_covariances
    physicalType: internal
    dataGranularityDescription: One row per group whose selected model has an estimate.
    description: What the systems step draws parameters from. It is stored between steps and not published.
    properties:
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
        primaryKey: true
      - name: model
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model}]
        required: true
      - name: estimates
        logicalType: array
        physicalType: DOUBLE[]
        description: The model's parameters, with any prior, in the order of its family.
        required: true
      - name: theta
        logicalType: array
        physicalType: DOUBLE[]
        description: The two working parameters, in which the estimate is nearly normal.
      - name: root_covariance
        logicalType: array
        physicalType: DOUBLE[]
        description: The elements 00, 10 and 11 of the Cholesky factor of theta's covariance.
      - name: centre
        logicalType: number
        physicalType: DOUBLE
        description: What was taken from the ages, or their logarithms, before fitting.
      - name: spread
        logicalType: number
        physicalType: DOUBLE
        description: What they were then divided by.
      - name: dispersion
        tags: [own_meaning]
        logicalType: number
        physicalType: DOUBLE
        description: The factor by which the covariance is raised.
      - name: rate_shape
        logicalType: number
        physicalType: DOUBLE
        description: The shape of a constant rate's gamma distribution.
      - name: rate_exposure
        logicalType: number
        physicalType: DOUBLE
        description: One over its scale.
      - name: ages
        logicalType: array
        physicalType: DOUBLE[]
        description: Under a trend, the ages of the assets in service, condensed to at most 64. Else empty.
      - name: age_counts
        logicalType: array
        physicalType: DOUBLE[]
        description: How many assets each of the ages stands for.
