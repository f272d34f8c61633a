# The Khorasan line's diagram on the models fitted to the simulated log. Each block is one asset.
name: Line on the fitted models
mission_time: 90
diagram:
  line: {series: [signalling, tracks, locomotive, wagons]}
  tracks: {parallel: [even track, odd track]}
blocks:
  signalling: {fitted: signalling, copies: 1}
  even track: {fitted: even track}
  odd track: {fitted: odd track}
  locomotive: {fitted: locomotive, copies: 1}
  wagons: {fitted: wagons, copies: 1}
dependence:
  both tracks at once:
    beta_factor: [even track, odd track]
    beta: {from_log: tracks}
