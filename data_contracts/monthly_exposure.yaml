apiVersion: v3.2.0
kind: DataContract
id: railrel.monthly_exposure
version: 1.0.0
status: active
schema:
  - name: monthly_exposure
    physicalType: internal
    dataGranularityDescription: One row per dated group with windows of its own and month.
    description: Exposure by the meters and clocks of the assets. It is stored between steps and not published.
    properties:
      - name: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
        primaryKey: true
      - name: month_start
        logicalType: date
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/month_start}]
        required: true
        primaryKey: true
      - name: exposure
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/exposure}]
        required: true
