"""System models read from and written to files, in YAML and Open-PSA XML."""
