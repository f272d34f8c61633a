# Read together with model.yaml. The rise that the paper credits to common cause comes from these.
dependence:
  dispatcher on or off site: {mutually_exclusive: [ON_SITE, X27]}
  reasons for no warning: {mutually_exclusive: [X28, UNDETECTED, X31]}
