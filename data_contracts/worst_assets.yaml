apiVersion: v3.2.0
kind: DataContract
id: railrel.worst_assets
version: 1.0.0
status: active
schema:
  - name: worst_assets
    physicalType: table
    dataGranularityDescription: One row per group and asset that fails significantly more than its fleet, or is among its 10 worst.
    description: Only the rows with is_significant are findings.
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
      - name: rank
        tags: [own_meaning]
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 1 within the group, by p_value.
        primaryKey: true
      - name: asset
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/asset}]
      - name: assets_compared
        logicalType: integer
        physicalType: BIGINT
        description: The assets in the group's comparison.
      - name: failures
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failures}]
      - name: expected_failures
        physicalType: DOUBLE
        description: What the fleet's average asset had over the same ages.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: rate_ratio
        tags: [own_meaning]
        physicalType: DOUBLE
        description: failures / expected_failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: shrunk_rate_ratio
        physicalType: DOUBLE
        description: The ratio drawn towards 1 as far as chance explains the fleet's spread; the better guess of the asset's future.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: p_value
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/p_value}]
        transformDescription: That is of so many failures for an ordinary asset, allowing for clustering.
      - name: q_value
        physicalType: DOUBLE
        description: The least false discovery rate at which the asset is named (Benjamini and Hochberg, over all groups).
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: is_significant
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_significant}]
        transformDescription: q_value is at most 1 - confidence.
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
