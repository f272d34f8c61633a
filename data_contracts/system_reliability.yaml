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
        description: A gate, an arrangement of blocks, a block or an event.
        primaryKey: true
        required: true
      - name: is_top
        logicalType: boolean
        physicalType: BOOLEAN
        description: >-
          The node is a top event: the system as a whole.
        required: true
      - name: mission_time
        logicalType: number
        physicalType: DOUBLE
        description: The time since the mission began.
        primaryKey: true
        required: true
        customProperties: [{property: unit, value: time_unit}]
      - name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the model's times.
      - name: is_stated_time
        logicalType: boolean
        physicalType: BOOLEAN
        description: A mission time of the model or project, and not only a point of the curve.
      - name: reliability_independent
        physicalType: DOUBLE
        description: The reliability with no dependence between failures.
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: reliability
        physicalType: DOUBLE
        description: >-
          The chance of no failure of the node up to that time if nothing is repaired, with the
          model's dependence.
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
      - name: unreliability
        logicalType: number
        physicalType: DOUBLE
        description: One minus the reliability, with all its digits when it is small.
      - name: unreliability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The unreliability with no dependence between failures.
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
      - name: failure_frequency
        logicalType: number
        physicalType: DOUBLE
        description: Expected failures per unit of time at that time; for top events only.
        customProperties: [{property: unit, value: per time_unit}]
