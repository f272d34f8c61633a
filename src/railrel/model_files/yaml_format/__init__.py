"""System models as YAML files, read and written."""
