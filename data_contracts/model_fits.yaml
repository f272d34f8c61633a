apiVersion: v3.2.0
kind: DataContract
id: railrel.model_fits
version: 1.0.0
status: active
schema:
  - name: model_fits
    id: model_fits
    physicalType: table
    dataGranularityDescription: One row per group and candidate model that could be fitted.
    description: >-
      Likelihoods compare only between rows of a group with the same fitted_to. Bounds here take
      the candidate as true; sign those of reliability_parameters.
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
      - name: model
        id: model
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/model}]
        transformDescription: One of the candidates.
        required: true
        primaryKey: true
      - name: fitted_to
        logicalType: string
        physicalType: VARCHAR
        description: The ages at failure, the gaps between failures, or a life table's lifetimes.
        required: true
        enum:
          - value: failure_ages
          - value: gaps
          - value: lifetimes
      - name: log_likelihood
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/log_likelihood}]
        required: true
      - name: aicc
        logicalType: number
        physicalType: DOUBLE
        description: Akaike's criterion, corrected with the number of failures; NULL with too few.
      - name: delta_aicc
        logicalType: number
        physicalType: DOUBLE
        description: aicc less the lowest among the group's candidates with the same fitted_to.
      - name: is_selected
        logicalType: boolean
        physicalType: BOOLEAN
        description: This is the model of reliability_parameters.
        required: true
      - name: is_near_tie
        logicalType: boolean
        physicalType: BOOLEAN
        description: A rival that the data cannot tell from the selected model.
        required: true
      - name: goodness_of_fit_p
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/goodness_of_fit_p}]
      - name: mtbf
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf}]
      - name: mtbf_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_lower}]
        transformDescription: Chi-square for a constant rate, else Wald on the logarithm.
      - name: mtbf_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mtbf_upper}]
      - name: group_id
        id: group_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/group_id}]
        required: true
