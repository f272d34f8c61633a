apiVersion: v3.2.0
kind: DataContract
id: railrel.system_reliability
version: 1.0.0
status: active
schema:
  - name: system_reliability
    physicalType: table
    dataGranularityDescription: One row per system, node and time.
    description: >-
      Curves over time with and without common cause, at the stated mission times and at even steps
      up to the last.
    relationships:
      - from: [system_reliability.system, system_reliability.node]
        to:
          - system_nodes.yaml#schema/system_nodes/properties/system
          - system_nodes.yaml#schema/system_nodes/properties/node
    properties:
      - name: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: node
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node}]
        required: true
        primaryKey: true
      - name: is_top
        logicalType: boolean
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/is_top}]
        required: true
      - name: mission_time
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mission_time}]
        required: true
        primaryKey: true
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: is_stated_time
        logicalType: boolean
        physicalType: BOOLEAN
        description: A mission time of the model or project, and not only a point of the curve.
      - name: reliability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_independent}]
      - name: reliability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability}]
      - name: reliability_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_lower}]
      - name: reliability_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_upper}]
      - name: unreliability
        logicalType: number
        physicalType: DOUBLE
        description: One minus the reliability, with all its digits when it is small.
      - name: unreliability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The unreliability with no dependence between failures.
      - name: availability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node_availability}]
      - name: availability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_independent}]
      - name: availability_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_lower}]
        transformDescription: From the uncertainty of the fits, MTTRs and betas of the log; NULL where there is none.
      - name: availability_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/availability_upper}]
        transformDescription: From the uncertainty of the fits, MTTRs and betas of the log; NULL where there is none.
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node_probability}]
      - name: probability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_independent}]
      - name: failure_frequency
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_frequency}]
      - name: observed_reliability
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The share of such missions that were free of failure in the log's last twelve months at
          most, over every moment at which one could start. Only for a top event at a stated time,
          and NULL where the log cannot replay the model.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: scope
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/scope}]
      - name: observed_basis
        logicalType: string
        physicalType: VARCHAR
        description: >-
          The period that observed_reliability covers and, under redundancy, that it takes nothing
          to be repaired within a mission. NULL where that share is.
