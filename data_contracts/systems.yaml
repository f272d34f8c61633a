apiVersion: v3.2.0
kind: DataContract
id: railrel.systems
version: 1.0.0
status: active
schema:
  - name: systems
    physicalType: table
    dataGranularityDescription: One row per system and top event.
    description: >-
      The headline figures at the first mission time. A NULL figure is one that the model does not
      define, or that rests on a group with no estimate; `note` says which.
    properties:
      - name: system
        logicalType: string
        physicalType: VARCHAR
        description: The name of the system model.
        primaryKey: true
        required: true
      - name: node
        logicalType: string
        physicalType: VARCHAR
        description: The top event.
        primaryKey: true
        required: true
      - name: description
        logicalType: string
        physicalType: VARCHAR
        description: The model's description.
      - name: is_default
        logicalType: boolean
        physicalType: BOOLEAN
        description: No system was given, and this one puts all subsystems in series.
      - name: mission_time
        logicalType: number
        physicalType: DOUBLE
        description: The first mission time.
        customProperties: [{property: unit, value: time_unit}]
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the model's times.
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
        physicalType: DOUBLE
        description: >-
          The chance that the node is failed at that time, with whatever repairs the model has.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: probability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The probability with no dependence between failures.
      - name: reliability
        physicalType: DOUBLE
        description: >-
          The chance of no failure of the node up to that time if nothing is repaired, with the
          model's dependence.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reliability_independent
        physicalType: DOUBLE
        description: The reliability with no dependence between failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reliability_lower
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The lower bound on the reliability from the uncertainty of the fits; NULL where nothing is
          fitted.
      - name: reliability_upper
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The upper bound on the reliability from the uncertainty of the fits; NULL where nothing is
          fitted.
      - name: availability
        physicalType: DOUBLE
        description: >-
          The chance that the node works at that time, with repairs; NULL where nothing under it is
          repaired.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: availability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The availability with no dependence between failures.
      - name: availability_lower
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The lower bound on the availability from the uncertainty of the fits; NULL where nothing
          is fitted.
      - name: availability_upper
        logicalType: number
        physicalType: DOUBLE
        description: >-
          The upper bound on the availability from the uncertainty of the fits; NULL where nothing
          is fitted.
      - name: is_availability_exact
        logicalType: boolean
        physicalType: BOOLEAN
        description: >-
          False where a repaired item's hazard varies, so that availability and failure frequency
          take its long-run rate.
      - name: failure_frequency
        logicalType: number
        physicalType: DOUBLE
        description: Expected failures of the top event per unit of time, at the mission time.
        customProperties: [{property: unit, value: per time_unit}]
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
        logicalType: string
        physicalType: VARCHAR
        description: The dependence models chosen, their betas and what they mean; NULL for none.
      - name: note
        logicalType: string
        physicalType: VARCHAR
        description: What to beware of, and why a figure is missing.
