apiVersion: v3.2.0
kind: DataContract
id: railrel.systems
version: 1.0.0
status: active
schema:
  - name: systems
    id: systems
    physicalType: table
    dataGranularityDescription: One row per system and top event.
    description: >-
      The headline figures at the first mission time. A NULL figure is one that the model does not
      define, or that rests on a group with no estimate; `note` says which.
    relationships:
      - from: [systems.system, systems.node]
        to:
          - system_nodes.yaml#schema/system_nodes/properties/system
          - system_nodes.yaml#schema/system_nodes/properties/node
    properties:
      - name: system
        id: system
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/system}]
        required: true
        primaryKey: true
      - name: node
        id: node
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node}]
        transformDescription: Here, the top event.
        required: true
        primaryKey: true
      - name: description
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/description}]
      - name: is_default
        logicalType: boolean
        physicalType: BOOLEAN
        description: No system was given, and this one puts all subsystems in series.
      - name: mission_time
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/mission_time}]
        transformDescription: The model's first mission time.
      - name: time_unit
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/time_unit}]
      - name: measure
        logicalType: string
        physicalType: VARCHAR
        description: >-
          What probability is: an unavailability if anything is repaired, else an unreliability if
          anything changes with time.
        required: true
        enum:
          - value: probability
          - value: unreliability
          - value: unavailability
      - name: probability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/node_probability}]
      - name: probability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/probability_independent}]
      - name: reliability
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability}]
      - name: reliability_independent
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_independent}]
      - name: reliability_lower
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_lower}]
      - name: reliability_upper
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/reliability_upper}]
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
      - name: is_availability_exact
        logicalType: boolean
        physicalType: BOOLEAN
        description: >-
          False where a repaired item's hazard varies, so that availability, failure rate and
          frequency take its long-run rate.
      - name: failure_frequency
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/failure_frequency}]
      - name: failure_frequency_independent
        logicalType: number
        physicalType: DOUBLE
        description: The failure frequency with no dependence between failures.
        customProperties: [{property: unit, value: per time_unit}]
      - name: mttf
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The mean time to failure if nothing is repaired; NULL if the system may never fail.
        customProperties: [{property: unit, value: time_unit}]
      - name: mttf_independent
        logicalType: number
        physicalType: DOUBLE
        description: The MTTF with no dependence between failures.
        customProperties: [{property: unit, value: time_unit}]
      - name: mean_unavailability
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The mean of the probability over the mission; NULL where nothing is periodically tested.
      - name: mean_unavailability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The mean unavailability with no dependence between failures.
      - name: cut_set_count
        logicalType: number
        physicalType: DOUBLE
        description: The number of minimal cut sets, common causes counted as events.
      - name: dependence
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: The dependence models chosen, their betas and what they mean; NULL for none.
      - name: note
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/note}]
      - name: scope
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/scope}]
      - name: rate_basis
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/rate_basis}]
      - name: failure_rate
        tags: [own_meaning]
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The rate of system failures, given that it works: at mission_time, or with repair in the
          long run, which for tested items is the mean over whole test cycles.
        customProperties: [{property: unit, value: per time_unit}]
      - name: failure_rate_independent
        logicalType: number
        physicalType: DOUBLE
        description: The failure rate with no dependence between failures.
        customProperties: [{property: unit, value: per time_unit}]
