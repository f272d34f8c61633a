apiVersion: v3.2.0
kind: DataContract
id: railrel.window_failures
version: 1.0.0
status: active
schema:
  - name: window_failures
    physicalType: view
    dataGranularityDescription: One row per repairable group and failure of a known asset.
    description: 'A failure with a component is here twice: for its subsystem and for its component.'
    properties:
      - name: window_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/window_id}]
        relationships: [{to: exposure.yaml#schema/exposure/properties/window_id}]
      - name: age
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/age}]
        transformDescription: Taken at the failure.
