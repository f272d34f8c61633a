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
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
      - name: month_start
        logicalType: date
        physicalType: DATE
        description: The first day of the month.
      - name: failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures in the month.
      - name: delay_minutes
        logicalType: number
        physicalType: DOUBLE
        description: Their recorded delay, in minutes.
      - name: downtime_hours
        logicalType: number
        physicalType: DOUBLE
        description: Their recorded downtime, in hours.
