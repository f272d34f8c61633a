# The rates that Nazarizadeh, Alem Tabriz, Zandieh and Rad published. They do not come from the log.
name: Khorasan line at the published rates
description: Signalling, locomotive and wagons in series with two parallel tracks, at the published rates.
mission_time: 90

diagram:
  line: {series: [signalling, tracks, locomotive, wagons]}
  tracks: {parallel: [even track, odd track]}

blocks:
  signalling: {rate: 0.00076923}
  even track: {rate: 0.001}
  odd track: {rate: 0.001}
  locomotive: {rate: 0.00266}
  wagons: {rate: 0.003}

dependence:
  signalling into the tracks:
    hazard_coupling:
      - {from: signalling, to: [even track, odd track], beta: 0.1}
    basis: published
