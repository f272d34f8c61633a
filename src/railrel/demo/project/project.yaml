# The railrel demo. Change anything here and run `railrel run` on this folder.
format_version: 1
name: Double-track line (simulated)
description: >-
  Simulated data, not a real railway. Six years of a double-track line, exported as untidily as a
  real log. Costs and alternatives are assumed.

sources:
  - path: exports
    columns:
      record_id: Report no
      subsystem: System
      asset: Unit
      cause: Code
      delay_minutes: Delay (min)
      downtime: Repair time (h)

exclude:
  - reason: passengers and operations, not equipment
    where: {cause: "X*"}

causes:
  map:
    - {codes: S10, component: track circuits}
    - {codes: S20, component: point machines}
    - {codes: S30, component: signals}
    - {codes: T10, component: rail}
    - {codes: T20, component: geometry}
    - {codes: L10, component: engine}
    - {codes: L20, component: traction motors}
    - {codes: L30, component: compressor}
    - {codes: W10, component: doors}
    - {codes: W20, component: brakes}
    - {codes: W30, component: bearings}
    - {codes: C10, component: radio}
    - {codes: C20, component: cable}

# Assets that never failed count too, as those of station power do.
asset_register: assets.csv
observation: {from: 2019-01-01, through: 2024-12-31}

# Failures of both tracks within an hour, less those that chance explains.
common_cause:
  tracks:
    members: [even track, odd track]
    window_hours: 1

systems: [line-fitted.yaml, line-published.yaml]

service:
  operating_hours_per_year: 9000

allocation:
  alternatives: alternatives.csv
  currency: million EUR
  budget: 24
  objective: delay
  mtbf_of: asset
