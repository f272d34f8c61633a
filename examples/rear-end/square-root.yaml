# Read together with model.yaml.
dependence:
  distraction and inexperience: {square_root: [X32, X34]}
