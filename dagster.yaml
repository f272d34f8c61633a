# For `dagster dev` in this checkout. `railrel run` and `railrel ui` write their own settings.
telemetry:
  enabled: false
python_logs:
  python_log_level: INFO
nux:
  enabled: false
