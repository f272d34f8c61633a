format_version: 1
name: Toronto subway
description: >-
  Equipment failures in the Toronto Transit Commission's delay log, with the network as one
  system. The log has no fleet list, mileage or in-service dates, so a trend may be a change of
  equipment, traffic or coding as well as ageing. The common-cause beta is assumed, not measured.

sources:
  - path:
      - data/ttc-subway-delay-data-20*.xlsx
      - data/TTC Subway Delay Data since 2025*.csv
    columns:
      failed_at: Date
      time_of_day: Time
      cause: Code
      delay_minutes: Min Delay
      # Vehicle is the train that was held up, which is not what failed when a signal does.
      asset:
      # _id only numbers the rows of one download.
      record_id:

exclude:
  - reason: no fault found
    where: {cause: [EUNT, PUSNT, PUTNT]}
  - reason: second delay from one fault
    where: {cause: EUCD}
  - reason: human error, works or weather
    where:
      cause: [EUECD, EUME, EUOE, EUNEA, EUYRD, PUEME, PUEWZ, PUSWZ, PUSIS,
              PUTCD, PUTD, PUTDN, PUTIS, PUTOE, PUTWZ]
  - reason: passengers, security, crews and stations
    where: {cause: ["MU*", "SU*", "TU*", "PUM*"]}
    unless: {cause: MUPF}
  - reason: Scarborough RT, a separate line that closed in 2023
    where: {cause: "?R*"}
  - reason: door cameras, radio and work vehicles
    where: {cause: [PUOPO, PUSCR, PUSRA, EUVE]}

# The grouping is this example's reading of the TTC's code list, not the TTC's own.
causes:
  unmapped: exclude  # listed with their counts in the table unmapped_codes
  map:
    - {codes: EUBK, subsystem: rolling stock, component: brakes}
    - {codes: EUDO, subsystem: rolling stock, component: doors}
    - {codes: [EUPI, EUTM], subsystem: rolling stock, component: propulsion}
    - {codes: [EUAL, EUHV, EULT, EULV, EUTL], subsystem: rolling stock, component: electrical}
    - {codes: [EUATC, EUSC], subsystem: rolling stock, component: train control}
    - {codes: [EUBO, EUCO, EUTR, EUTRD], subsystem: rolling stock, component: body and bogies}
    - {codes: [EUAC, EUCA, EUO, EUOPO, EUVA], subsystem: rolling stock, component: other}

    - {codes: PUSAC, subsystem: signalling, component: axle counters}
    - {codes: PUSTC, subsystem: signalling, component: track circuits}
    - {codes: PUSSW, subsystem: signalling, component: switch machines}
    - {codes: [PUSI, PUSTS], subsystem: signalling, component: signals and train stops}
    - codes: [PUATC, PUCBI, PUCSC, PUCSS, PUDCS, PUSBE, PUSIO, PUSZC]
      subsystem: signalling
      component: control systems
    - {codes: PUSO, subsystem: signalling, component: other}

    - {codes: PUTR, subsystem: track, component: rail}
    - {codes: PUTSM, subsystem: track, component: switches}
    - {codes: [PUTIJ, PUTSC, PUTTC], subsystem: track, component: joints and bonding}
    - {codes: [PUTO, PUTS], subsystem: track, component: structures and other}

    - {codes: [PUSTP, PUTTP], subsystem: power, component: traction power}
    - {codes: [MUPF, PUEO, PUSCA], subsystem: power, component: supply and control}

systems:
  - name: Toronto subway
    mission_time: [1, 8, 24]
    diagram:
      network: {series: [rolling stock, signalling, track, power]}
    blocks:
      rolling stock: {fitted: rolling stock}
      signalling: {fitted: signalling}
      track: {fitted: track}
      power: {fitted: power}
    dependence:
      power faults that also upset the signalling:
        hazard_coupling: [{from: power, to: signalling, beta: 0.1}]
        basis: assumed
