apiVersion: v3.2.0
kind: DataContract
id: railrel.monthly_failures
version: 1.0.0
status: active
schema:
  - name: monthly_failures
    physicalType: view
    dataGranularityDescription: One row per subsystem and calendar month with a failure.
    description: Dated logs only.
    properties:
      - name: subsystem
        physicalType: VARCHAR
        description: The subsystem.
      - name: month_start
        physicalType: DATE
        description: The first day of the month.
      - name: failures
        physicalType: BIGINT
        description: Failures in the month.
      - name: delay_minutes
        physicalType: DOUBLE
        description: Their recorded delay, in minutes.
      - name: downtime_hours
        physicalType: DOUBLE
        description: Their recorded downtime, in hours.
