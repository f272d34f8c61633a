# Jafarian, fault tree of an axle counter. Run: railrel solve examples/axle-counter/model.yaml
#
# The paper labels its rates as yearly, but its results treat them as per million hours. They are
# per hour here, and the times to repair are in hours.
name: Axle counter

gates:
  TOP:
    description: axle counter fails
    or: [E1, FALSE_OCCUPIED, FALSE_CLEAR]
  FALSE_CLEAR:
    description: shows clear while the block is occupied
    or: [EVALUATOR_CLEAR, EXTRA_PULSES, MISSING_PULSES]
  EVALUATOR_CLEAR:
    description: evaluator wrongly shows clear
    or: [E5, COUNTER_AND_MONITORS]
  COUNTER_AND_MONITORS:
    description: counter and its monitors fail together
    and: [E11, E12, E13]
  EXTRA_PULSES:
    description: too many pulses go unnoticed
    and: [E6, WRONG_OUTPUT]
  WRONG_OUTPUT:
    description: sensors give a wrong output
    or: [E14, E15, E16]
  MISSING_PULSES:
    description: too few pulses go unnoticed
    and: [E6, WEAK_OUTPUT]
  WEAK_OUTPUT:
    description: sensors give too little output
    or: [E17, E18, E19]
  FALSE_OCCUPIED:
    description: shows occupied while the block is clear
    or: [EVALUATOR, E2, E3, TRACKSIDE, E4]
  EVALUATOR:
    description: evaluator fails
    or: [E7, E8, E9]
  TRACKSIDE:
    description: trackside electronics fail
    or: [E10, POWER]
  POWER:
    description: trackside electronics lose power
    and: [BATTERY, MAINS]
  BATTERY:
    description: backup battery is flat
    or: [E20, E21]
  MAINS:
    description: mains supply is lost
    or: [E22, E23, E24]

events:
  E1: {rate: 1e-08, mttr: 1, description: mechanical failure of the axle counter}
  E2: {rate: 6.1e-08, mttr: 0.6, description: "cable break, trackside electronics to evaluator"}
  E3: {rate: 1.28e-07, mttr: 1, description: wheel sensor system failure}
  E4: {rate: 6.1e-08, mttr: 0.6, description: "cable break, sensors to trackside electronics"}
  E5: {rate: 1.2e-09, mttr: 5.8, description: "maintenance error: reset with a train in the block"}
  E6: {rate: 8.5e-08, mttr: 1, description: sensor monitor misses a fault}
  E7: {rate: 9.9e-08, mttr: 0.5, description: evaluator module failure}
  E8: {rate: 3.7e-08, mttr: 0.3, description: evaluator power supply failure}
  E9: {rate: 2e-08, mttr: 0.4, description: evaluator power feed fault}
  E10: {rate: 2.5e-08, mttr: 1, description: trackside electronics circuit failure}
  E11: {rate: 2.5e-08, mttr: 5.8, description: counter circuit outputs zero}
  E12: {rate: 2.5e-08, mttr: 5.8, description: counter monitor fault}
  E13: {rate: 2.5e-08, mttr: 5.8, description: section monitor cannot register occupancy}
  E14: {rate: 3.14e-13, mttr: 8.2, description: comparator passes a voltage wrongly}
  E15: {rate: 3.14e-13, mttr: 2.1, description: spurious pulses}
  E16: {rate: 1.96e-12, mttr: 6.2, description: sensors detect an axle wrongly}
  E17: {rate: 1.44e-12, mttr: 8.2, description: comparator blocks the voltage}
  E18: {rate: 1.44e-12, mttr: 6.2, description: no pulse generated}
  E19: {rate: 1.44e-12, mttr: 6.2, description: sensors miss an axle}
  E20: {rate: 2.5e-08, mttr: 1.1, description: backup battery failure}
  E21: {rate: 2.5e-08, mttr: 2.1, description: battery charger failure}
  E22: {rate: 2.5e-08, mttr: 0.3, description: power cable break}
  E23: {rate: 2.5e-08, mttr: 1.4, description: blown fuse}
  E24: {rate: 2.5e-08, mttr: 0.2, description: transformer failure}
