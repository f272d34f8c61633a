# Derailment of a passenger train, per train-kilometre. From Rezvani and Jafarian's fuzzy fault
# tree and event tree. Each triple is [low, mode, high], printed in the paper to two digits.
#
# RECONSTRUCTED marks what could not be read from the paper, and ASSUMED what it does not give.
# 69 of the 84 severities are assumed, so the total risk is an illustration and not a finding.
name: derailment
description: >-
  Passenger train derailment per train-kilometre. The event tree's shape and events E01 to E14 are
  reconstructed and 69 of 84 severities are assumed, so the total risk is an illustration.
top: TOP

gates:
  TOP: {or: [G02, G03, G04, G05, G06], description: passenger train derails}
  G02: {or: [E01, G07], description: derails on a switch}
  G07: {and: [E08, G16], description: derails on a wrongly set switch}
  G16: {or: [E20, G20], description: train runs over the wrongly set switch}
  G20: {or: [E25, E26], description: signal passed without authority}
  G03: {or: [G08, E02, G09], description: derails on a foreign object}
  G08: {or: [G17, G18], description: hits an object on the track}
  G17: {and: [G26, G27], description: hits an object left on the track}
  G26: {or: [G29, G20], description: enters the obstructed section}
  G29: {or: [E20, E41], description: wrong authority to enter the obstructed section}
  G27: {or: [E35, E36, E37, E38], description: object left on the track}
  G18: {or: [E21, E22, E23], description: object lands on the track after entry}
  G09: {or: [E09, G19, E10], description: hits an object beside the track}
  G19: {or: [G28, E24], description: out-of-gauge part hits lineside equipment}
  G28: {and: [E39, E40], description: out-of-gauge part missed before departure}
  G04: {and: [G10, G11], description: derails on defective track}
  G10: {or: [E11, E12, E13, E14, E15, E16], description: track is defective}
  G11: {or: [G20, G21], description: enters the defective section}
  G21: {or: [E27, E20], description: wrong authority to enter the defective section}
  G05: {or: [G12, G13, E03, E04, E05], description: derails through a vehicle defect}
  G12: {or: [E17, G22, E18], description: bogie defect}
  G22: {or: [E28, E29, E30], description: bogie cannot rotate}
  G13: {or: [G23, E19, G24], description: wheelset defect}
  G23: {or: [E31, E32], description: axle breaks}
  G24: {or: [E33, E34], description: tyre comes off}
  G06: {or: [E06, E07], description: derails through wrong operation}

events:
  # RECONSTRUCTED: E01 to E14 are re-aligned from a garbled table, and E12 is inferred from the
  # cut sets that hold it.
  E01: {fuzzy: [1.2e-8, 6.1e-8, 3e-7], description: switch moves under the train}
  E02: {fuzzy: [2e-9, 6.1e-9, 1.8e-8], description: train hits defective infrastructure}
  E03: {fuzzy: [1e-9, 3e-9, 9.1e-9], description: vehicle parts fall off}
  E04: {fuzzy: [1e-9, 3e-9, 9.1e-9], description: defective buffers or couplings}
  E05: {fuzzy: [1.5e-8, 3e-8, 6.1e-8], description: broken or defective underframe}
  E06: {fuzzy: [5.1e-9, 1.5e-8, 4.6e-8], description: sudden braking}
  E07: {fuzzy: [3e-8, 9.1e-8, 2.7e-7], description: overspeed}
  E08: {fuzzy: [4.2e-5, 8.3e-5, 0.00017], description: switch set wrongly}
  E09: {fuzzy: [1e-9, 3e-9, 9.1e-9], description: train hits moving parts of the infrastructure}
  E10: {fuzzy: [1e-9, 3e-9, 9.1e-9], description: train hits temporary lineside works}
  E11: {fuzzy: [8.9e-8, 2.7e-7, 8e-7], description: track buckle}
  E12: {fuzzy: [5.3e-7, 1.6e-6, 4.8e-6], description: broken rail}
  E13: {fuzzy: [8.9e-8, 2.7e-7, 8e-7], description: track twist}
  E14: {fuzzy: [4.4e-8, 1.3e-7, 4e-7], description: track dip}
  # As printed.
  E15: {fuzzy: [4.4e-8, 1.3e-7, 4e-7], description: wrong cant}
  E16: {fuzzy: [4.4e-8, 1.3e-7, 4e-7], description: wrong gauge}
  E17: {fuzzy: [3e-9, 6.1e-9, 1.2e-8], description: defective bearings}
  E18: {fuzzy: [2e-9, 6.1e-9, 1.8e-8], description: defective bogie frame}
  E19: {fuzzy: [1.2e-9, 6.1e-9, 3e-8], description: wheel wear out of limits}
  E20: {fuzzy: [0.00031, 0.00093, 0.0028], description: signalling gives a wrong authority}
  E21: {fuzzy: [1.7e-9, 5.1e-9, 1.5e-8], description: part of the vehicle falls on the track}
  E22: {fuzzy: [1.3e-9, 5.1e-9, 2e-8], description: natural object lands on the track after entry}
  E23: {fuzzy: [1.3e-9, 5.1e-9, 2e-8], description: object of human origin lands on the track after entry}
  E24: {fuzzy: [3e-10, 1.5e-9, 7.6e-9], description: part shifts out of gauge while running}
  E25: {fuzzy: [0.00019, 0.00089, 0.0025], description: driver misreads and passes the signal}
  E26: {fuzzy: [2.9e-6, 8.7e-6, 2.6e-5], description: signal passed through brake failure}
  E27: {fuzzy: [0.027, 0.055, 0.16], description: track defect not detected}
  E28: {fuzzy: [2.5e-9, 7.6e-9, 2.3e-8], description: defective centre bowl}
  E29: {fuzzy: [2.5e-9, 7.6e-9, 2.3e-8], description: overload}
  E30: {fuzzy: [7.6e-9, 3e-8, 1.2e-7], description: defective suspension}
  E31: {fuzzy: [2e-9, 6.1e-9, 1.8e-8], description: axle breaks from a crack}
  E32: {fuzzy: [3e-9, 9.1e-9, 2.7e-8], description: axle breaks from seizure}
  E33: {fuzzy: [5.1e-9, 1.5e-8, 4.6e-8], description: tyre comes loose}
  E34: {fuzzy: [2e-9, 6.1e-9, 1.8e-8], description: tyre breaks}
  E35: {fuzzy: [2.7e-6, 1.3e-5, 6.7e-5], description: object left by track staff}
  E36: {fuzzy: [6.7e-7, 3.3e-6, 1.7e-5], description: object fallen from a vehicle left on the track}
  E37: {fuzzy: [1.3e-6, 6.7e-6, 3.3e-5], description: natural object left on the track}
  E38: {fuzzy: [6.7e-7, 3.3e-6, 1.7e-5], description: object of human origin left on the track}
  E39: {fuzzy: [2.5e-5, 5e-5, 0.0001], description: train or load out of gauge}
  E40: {fuzzy: [2.3e-7, 6.1e-5, 0.00042], description: train cleared although out of gauge}
  E41: {fuzzy: [0.00079, 0.0027, 0.007], description: object on the track not detected}

severity_unit: equivalent fatalities
severities:
  catastrophic: [7, 363, 719]
  critical: [2.73, 4.87, 7]
  serious: [0.246, 0.936, 1.63]
  marginal: [0.016, 0.078, 0.14]
  minor: [0.002, 0.006, 0.01]
  negligible: [0, 0.0005, 0.001]

# RECONSTRUCTED: the paper's figure of the event tree is lost. Its shape is inferred from the table
# of branch probabilities, which are as printed; the letters in the comments are the paper's.
# Severities reproduce a printed risk in SC01, SC02, SC12, SC22, SC23, SC25, SC29, SC32 to SC34,
# SC39 to SC42 and SC84. All others are ASSUMED.
event_trees:
  derailment:
    description: Reconstructed shape; 69 of 84 severities are assumed.
    initiating_event: TOP
    prefix: SC
    tolerance: 0.003  # the printed modes of the four locations add up to 0.9976
    tree:
      question: location
      branches:
        open line:  # A1: SC01 to SC21
          probability: [0.24, 0.28, 0.33]
          then:
            subtree: derailed
            with:
              leaves_clearance: [0.54, 0.59, 0.65]  # B1
              veers: [0.066, 0.085, 0.1]  # C1
              hits_on_side: [0.19, 0.2, 0.21]  # E1a
              hits_upright: [0.14, 0.15, 0.16]  # E1b
              follow_up_on_side: [0.14, 0.15, 0.16]  # F1a
              follow_up_upright: [0.095, 0.1, 0.11]  # F1b
              collision: [0.067, 0.1, 0.15]  # G1
              freight: [0.5, 0.53, 0.55]  # H1
              hazardous: [0.047, 0.095, 0.19]  # I1
              fire: [0.012, 0.025, 0.051]  # J1
              release: [0.021, 0.042, 0.084]  # K1
              harm_follow_up_on_side: serious
              harm_follow_up_upright: serious
              harm_plain_freight_upright: marginal
              harm_passenger_upright: critical
              harm_no_collision_on_side: marginal
              harm_no_collision_upright: minor
              harm_passenger_on_side: catastrophic
        location 2:  # A2: SC22 to SC42
          probability: [0.004, 0.0046, 0.0054]
          then:
            subtree: derailed
            with:
              leaves_clearance: [0.54, 0.59, 0.65]  # B2
              veers: [0.039, 0.058, 0.076]  # C2
              hits_on_side: [0.68, 0.7, 0.72]  # E2a
              hits_upright: [0.43, 0.45, 0.47]  # E2b
              follow_up_on_side: [0.039, 0.041, 0.043]  # F2a
              follow_up_upright: [0.029, 0.03, 0.032]  # F2b
              collision: [0.067, 0.1, 0.15]  # G2
              freight: [0.5, 0.53, 0.55]  # H2
              hazardous: [0.047, 0.095, 0.19]  # I2
              fire: [0.012, 0.025, 0.051]  # J2
              release: [0.021, 0.042, 0.084]  # K2
              harm_follow_up_on_side: catastrophic
              harm_follow_up_upright: catastrophic
              harm_plain_freight_upright: serious
              harm_passenger_upright: catastrophic
              harm_no_collision_on_side: minor
              harm_no_collision_upright: negligible
              harm_passenger_on_side: catastrophic
        location 3:  # A3: SC43 to SC63
          probability: [0.0026, 0.003, 0.0035]
          then:
            subtree: derailed
            with:
              leaves_clearance: [0.26, 0.29, 0.32]  # B3
              veers: [0.034, 0.053, 0.072]  # C3
              hits_on_side: [0.68, 0.7, 0.72]  # E3a
              hits_upright: [0.43, 0.45, 0.47]  # E3b
              follow_up_on_side: [0.019, 0.02, 0.021]  # F3a
              follow_up_upright: [0.068, 0.075, 0.083]  # F3b
              collision: [0.067, 0.1, 0.15]  # G3
              freight: [0.5, 0.53, 0.55]  # H3
              hazardous: [0.047, 0.095, 0.19]  # I3
              fire: [0.012, 0.025, 0.051]  # J3
              release: [0.021, 0.042, 0.084]  # K3
              harm_follow_up_on_side: serious
              harm_follow_up_upright: serious
              harm_plain_freight_upright: marginal
              harm_passenger_upright: critical
              harm_no_collision_on_side: marginal
              harm_no_collision_upright: minor
              harm_passenger_on_side: catastrophic
        location 4:  # A4: SC64 to SC84
          probability: [0.66, 0.71, 0.75]
          then:
            subtree: derailed
            with:
              leaves_clearance: [0.077, 0.085, 0.094]  # B4
              veers: [0.45, 0.49, 0.52]  # C4
              hits_on_side: [0.43, 0.45, 0.47]  # E4a
              hits_upright: [0.24, 0.25, 0.26]  # E4b
              follow_up_on_side: [0.043, 0.05, 0.058]  # F4a
              follow_up_upright: [0.043, 0.05, 0.058]  # F4b
              collision: [0.033, 0.05, 0.075]  # G4
              freight: [0.48, 0.53, 0.58]  # H4
              hazardous: [0.021, 0.044, 0.089]  # I4
              fire: [0.0061, 0.013, 0.026]  # J4
              release: [0.00075, 0.0015, 0.003]  # K4
              harm_follow_up_on_side: serious
              harm_follow_up_upright: serious
              harm_plain_freight_upright: marginal
              harm_passenger_upright: critical
              harm_no_collision_on_side: marginal
              harm_no_collision_upright: minor
              harm_passenger_on_side: critical

subtrees:
  derailed:
    question: leaves the lateral clearance
    probability: $leaves_clearance
    yes:
      question: veers toward the adjacent track
      probability: $veers
      no:
        question: a car falls on its side
        probability: &on_side [0.048, 0.05, 0.052]  # D
        yes:
          subtree: lineside
          with:
            hits: $hits_on_side
            follow_up: $follow_up_on_side
            harm_follow_up: $harm_follow_up_on_side
            harm_hit: marginal
            harm_no_hit: marginal
        no:
          subtree: lineside
          with:
            hits: $hits_upright
            follow_up: $follow_up_upright
            harm_follow_up: $harm_follow_up_upright
            harm_hit: minor
            harm_no_hit: negligible
      yes:
        question: a car falls on its side
        probability: *on_side
        yes:
          subtree: adjacent track
          with:
            collision: $collision
            freight: $freight
            hazardous: $hazardous
            fire: $fire
            release: $release
            harm_plain_freight: serious
            harm_passenger: $harm_passenger_on_side
            harm_no_collision: $harm_no_collision_on_side
        no:
          subtree: adjacent track
          with:
            collision: $collision
            freight: $freight
            hazardous: $hazardous
            fire: $fire
            release: $release
            harm_plain_freight: $harm_plain_freight_upright
            harm_passenger: $harm_passenger_upright
            harm_no_collision: $harm_no_collision_upright
    no: negligible

  lineside:
    question: hits lineside equipment or a structure
    probability: $hits
    yes:
      question: follow-up to the hit  # F: its label is not legible
      probability: $follow_up
      yes: $harm_follow_up
      no: $harm_hit
    no: $harm_no_hit

  adjacent track:
    question: secondary collision
    probability: $collision
    yes:
      question: the second train carries freight
      probability: $freight
      yes:
        question: hazardous goods
        probability: $hazardous
        yes:
          question: fire
          probability: $fire
          yes:
            question: significant hazardous release
            probability: $release
            yes: critical
            no: serious
          no:
            question: follow-up to no fire  # L: its label is not legible
            probability: [0.22, 0.44, 0.88]
            yes: serious
            no: marginal
        no: $harm_plain_freight
      no: $harm_passenger
    no: $harm_no_collision
