# Every field that more than one table has, defined once. docs/tables.md says how a table refers
# to one. This is no table.
apiVersion: v3.2.0
kind: DataContract
id: railrel.fields
version: 1.0.0
status: active
schema:
  - id: fields
    name: fields
    properties:
      # Groups and assets
      - id: group_id
        name: group_id
        logicalType: integer
        physicalType: INTEGER
        description: The group, which is a subsystem or one component of it. Counts from 0, by subsystem and component, so it may change between runs.
        logicalTypeOptions: {minimum: 0}
        relationships: [{to: groups.yaml#schema/groups/properties/group_id}]
      - id: subsystem
        name: subsystem
        logicalType: string
        physicalType: VARCHAR
        description: The subsystem.
      - id: component
        name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component; NULL for the subsystem as a whole.
      - id: failed_component
        name: component
        logicalType: string
        physicalType: VARCHAR
        description: The component that failed; NULL where the log names none.
      - id: asset
        name: asset
        logicalType: string
        physicalType: VARCHAR
        description: The asset; NULL where it is unknown or has no name.
      - id: assets_in_service
        name: assets_in_service
        logicalType: integer
        physicalType: BIGINT
        description: The assets still observed at the end; in an age log all, in a life table the survivors.
        logicalTypeOptions: {minimum: 0}
      - id: layout
        name: layout
        logicalType: string
        physicalType: VARCHAR
        description: The layout of the exports.
        enum:
          - value: dated_log
          - value: age_log
          - value: life_table
      - id: time_unit
        name: time_unit
        logicalType: string
        physicalType: VARCHAR
        description: The unit of the times, ages and rates in this row.

      # Exports and their rows
      - id: source_file
        name: source_file
        logicalType: string
        physicalType: VARCHAR
        description: The export, relative to the project folder.
        relationships: [{to: source_files.yaml#schema/source_files/properties/source_file}]
      - id: source_sheet
        name: source_sheet
        logicalType: string
        physicalType: VARCHAR
        description: The sheet of a workbook; NULL for other formats.
      - id: source_row
        name: source_row
        logicalType: integer
        physicalType: BIGINT
        description: The line or row number that an editor or a spreadsheet shows.
      - id: file_order
        name: file_order
        logicalType: integer
        physicalType: INTEGER
        description: One number per file, from 0. A later export has a higher one.
      - id: record_id
        name: record_id
        logicalType: string
        physicalType: VARCHAR
        description: The export's own key of the record.
      - id: rows_read
        name: rows_read
        logicalType: integer
        physicalType: BIGINT
        description: Data rows, counted by the reader before any cell is typed.
        logicalTypeOptions: {minimum: 0}
      - id: row_count
        name: row_count
        logicalType: integer
        physicalType: BIGINT
        description: How many rows of the exports.
        logicalTypeOptions: {minimum: 1}
      - id: rule
        name: rule
        logicalType: string
        physicalType: VARCHAR
        description: The rule that refuses the row.
      - id: detail
        name: detail
        logicalType: string
        physicalType: VARCHAR
        description: What is wrong with the refused row.
      - id: raw_record
        name: raw_record
        logicalType: string
        physicalType: VARCHAR
        description: The refused row's cells, as a JSON object.
      - id: first_failed_at
        name: first_failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The earliest date among the rows.
      - id: last_failed_at
        name: last_failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: The latest date among the rows.

      # Failures and exposure
      - id: cause
        name: cause
        logicalType: string
        physicalType: VARCHAR
        description: The cause code or description; NULL where there is none.
      - id: failed_at
        name: failed_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When the failure happened, on the project's clock; NULL in an age log or life table.
      - id: has_time_of_day
        name: has_time_of_day
        logicalType: boolean
        physicalType: BOOLEAN
        description: False where only a date was given, and failed_at is its midnight.
      - id: restored_at
        name: restored_at
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When service was restored, on the project's clock.
      - id: downtime_hours
        name: downtime_hours
        logicalType: number
        physicalType: DOUBLE
        description: The recorded downtime.
        customProperties: [{property: unit, value: hours}]
      - id: delay_minutes
        name: delay_minutes
        logicalType: number
        physicalType: DOUBLE
        description: The recorded delay to service; NULL if none is recorded.
        customProperties: [{property: unit, value: minutes}]
      - id: unit_count
        name: unit_count
        logicalType: integer
        physicalType: BIGINT
        description: How many identical units the row stands for.
      - id: age
        name: age
        logicalType: number
        physicalType: DOUBLE
        description: The asset's age on its group's clock, in the group's time_unit.
        logicalTypeOptions: {minimum: 0}
      - id: asset_id
        name: asset_id
        logicalType: integer
        physicalType: BIGINT
        description: Counts from 0, by group and asset.
      - id: starts_new
        name: starts_new
        logicalType: boolean
        physicalType: BOOLEAN
        description: The asset was new at the start, so the stretch to its first failure is a complete gap.
      - id: ends_at_failure
        name: ends_at_failure
        logicalType: boolean
        physicalType: BOOLEAN
        description: Observation stopped at a failure.
      - id: subsystem_window_id
        name: subsystem_window_id
        logicalType: integer
        physicalType: BIGINT
        description: The subsystem's own row of which this is part; NULL in a life table.
      - id: window_id
        name: window_id
        logicalType: integer
        physicalType: BIGINT
        description: The row of exposure, which is an unbroken stretch of observation. Counts from 0, by group, asset and age.
      - id: observed_from
        name: observed_from
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When observation began, on the project's clock; NULL unless the log is dated.
      - id: observed_to
        name: observed_to
        logicalType: timestamp
        physicalType: TIMESTAMP
        description: When observation ended, on the project's clock; NULL unless the log is dated.
      - id: start_age
        name: start_age
        logicalType: number
        physicalType: DOUBLE
        description: The age at the start of the stretch, in the group's time_unit.
        logicalTypeOptions: {minimum: 0}
      - id: end_age
        name: end_age
        logicalType: number
        physicalType: DOUBLE
        description: The age at the end of the stretch, in the group's time_unit.
      - id: exposure
        name: exposure
        logicalType: number
        physicalType: DOUBLE
        description: Time observed, summed over the assets, in the group's time_unit.
        logicalTypeOptions: {minimum: 0}
      - id: failures
        name: failures
        logicalType: integer
        physicalType: BIGINT
        description: Failures observed.
        logicalTypeOptions: {minimum: 0}
      - id: month_start
        name: month_start
        logicalType: date
        physicalType: DATE
        description: The first day of the month.

      # The rate now
      - id: current_mtbf
        name: current_mtbf
        logicalType: number
        physicalType: DOUBLE
        description: Mean time between failures of one asset at the end of observation, 1 / current_failure_rate. The figure to sign.
        customProperties: [{property: unit, value: time_unit}]
      - id: current_mtbf_lower
        name: current_mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound of current_mtbf.
        customProperties: [{property: unit, value: time_unit}]
      - id: current_mtbf_upper
        name: current_mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound of current_mtbf.
        customProperties: [{property: unit, value: time_unit}]
      - id: current_failure_rate
        name: current_failure_rate
        logicalType: number
        physicalType: DOUBLE
        description: Failures of one asset per unit of time at the end of observation, as the mean over the assets in service, with seasons taken out. It follows the recent log, unless current_basis is model.
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: current_failure_rate_lower
        name: current_failure_rate_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound of current_failure_rate.
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: current_failure_rate_upper
        name: current_failure_rate_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound of current_failure_rate.
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: direction
        name: direction
        logicalType: string
        physicalType: VARCHAR
        description: Which way the failure rate last moved; steady if no change is found, and unknown if the log cannot tell.
        enum:
          - value: worse
          - value: better
          - value: steady
          - value: unknown
      - id: current_basis
        name: current_basis
        logicalType: string
        physicalType: VARCHAR
        description: Whether the current figures are tracked through the log, or are a copy of the model's.
        enum:
          - value: tracked
          - value: model
      - id: changed_since
        name: changed_since
        logicalType: date
        physicalType: DATE
        description: About when the failure rate moved as direction says, from change_points; NULL if no dated change lies behind the direction.
      - id: change_ratio
        name: change_ratio
        logicalType: number
        physicalType: DOUBLE
        description: The rate since changed_since over the rate before it. change_points has its bounds.
      - id: current_note
        name: current_note
        logicalType: string
        physicalType: VARCHAR
        description: A sentence on how the current figure and the model of the whole log disagree; NULL where they agree.

      # Fits and forecasts
      - id: model
        name: model
        logicalType: string
        physicalType: VARCHAR
        description: The life or trend model.
        enum:
          - value: hpp
          - value: power_law
          - value: log_linear
          - value: exponential
          - value: weibull
          - value: lognormal
          - value: gamma
          - value: normal
          - value: log_logistic
      - id: trend
        name: trend
        logicalType: string
        physicalType: VARCHAR
        description: What the trend tests found together; NULL where they were not heeded.
        enum:
          - value: worsening
          - value: improving
          - value: none
      - id: mtbf
        name: mtbf
        logicalType: number
        physicalType: DOUBLE
        description: "Mean time between failures of one asset, by the model: under a trend 1 / the mean intensity of the assets in service at the end of observation, each at its own age, and the mean life for a life table."
        customProperties: [{property: unit, value: time_unit}]
      - id: is_mtbf_extrapolated
        name: is_mtbf_extrapolated
        logicalType: boolean
        physicalType: BOOLEAN
        description: mtbf, or with no failure its lower bound, is a mean life of over five times the longest life observed. It and failure_rate then rest on the model's tail, and not on the data.
      - id: mtbf_lower
        name: mtbf_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound of mtbf.
        customProperties: [{property: unit, value: time_unit}]
      - id: mtbf_upper
        name: mtbf_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound of mtbf; NULL where the data set none.
        customProperties: [{property: unit, value: time_unit}]
      - id: observed_mtbf
        name: observed_mtbf
        logicalType: number
        physicalType: DOUBLE
        description: exposure / failures, which rests on no model.
        customProperties: [{property: unit, value: time_unit}]
      - id: failure_rate
        name: failure_rate
        logicalType: number
        physicalType: DOUBLE
        description: The fitted failure rate of one asset, 1 / mtbf.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: failure_rate_lower
        name: failure_rate_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound of failure_rate.
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: failure_rate_upper
        name: failure_rate_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound of failure_rate.
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: log_likelihood
        name: log_likelihood
        logicalType: number
        physicalType: DOUBLE
        description: The log-likelihood at the estimates.
      - id: goodness_of_fit_p
        name: goodness_of_fit_p
        logicalType: number
        physicalType: DOUBLE
        description: The p-value of a chi-square test of the model that allows for the fitted parameters; small means a poor fit. NULL with too few failures.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: p_value
        name: p_value
        logicalType: number
        physicalType: DOUBLE
        description: The chance of a result at least this extreme if there were no effect.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: is_significant
        name: is_significant
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where chance does not explain the result.
      - id: is_sampled
        name: is_sampled
        logicalType: boolean
        physicalType: BOOLEAN
        description: True where the figures rest on a random sample.
      - id: reason
        name: reason
        logicalType: string
        physicalType: VARCHAR
        description: In words, what the figures of this row rest on and what to beware of, or why one is missing.
      - id: note
        name: note
        logicalType: string
        physicalType: VARCHAR
        description: What to beware of, or why a figure is missing.
      - id: method
        name: method
        logicalType: string
        physicalType: VARCHAR
        description: tracked_rate follows the rate over the calendar; model carries the chosen model forward. NULL where there is no prediction.
        enum:
          - value: tracked_rate
          - value: model
      - id: horizon
        name: horizon
        logicalType: number
        physicalType: DOUBLE
        description: How far each asset ages in the forecast.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: time_unit}]
      - id: predicted_failures
        name: predicted_failures
        logicalType: number
        physicalType: DOUBLE
        description: The failures to expect of all the assets in the period.
        logicalTypeOptions: {minimum: 0}
      - id: predicted_failures_lower
        name: predicted_failures_lower
        logicalType: integer
        physicalType: BIGINT
        description: The lower prediction bound of that count, which includes it.
      - id: predicted_failures_upper
        name: predicted_failures_upper
        logicalType: integer
        physicalType: BIGINT
        description: The upper prediction bound of that count, which includes it.
      - id: model_failures
        name: model_failures
        logicalType: number
        physicalType: DOUBLE
        description: What the chosen model expects if it is carried forward unchanged.
        logicalTypeOptions: {minimum: 0}
      - id: constant_rate_failures
        name: constant_rate_failures
        logicalType: number
        physicalType: DOUBLE
        description: What the observed mean rate expects.
        logicalTypeOptions: {minimum: 0}
      - id: mttr_hours
        name: mttr_hours
        logicalType: number
        physicalType: DOUBLE
        description: The mean time to repair.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - id: asset_availability
        name: availability
        logicalType: number
        physicalType: DOUBLE
        description: The share of time that one asset is up, MTBF / (MTBF + MTTR), with the observed MTBF in hours.
        logicalTypeOptions: {minimum: 0, maximum: 1}

      # Common causes
      - id: common_cause_group
        name: name
        logicalType: string
        physicalType: VARCHAR
        description: The group's key under common_cause in the project file.
      - id: window_hours
        name: window_hours
        logicalType: number
        physicalType: DOUBLE
        description: Failures at most this far apart coincide. Those without a time of day are compared by date.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - id: coincident_pairs
        name: coincident_pairs
        logicalType: number
        physicalType: DOUBLE
        description: Pairs of failures of different members within the window. Each failure adds a half for every other member that failed with it.
        logicalTypeOptions: {minimum: 0}
      - id: chance_pairs
        name: chance_pairs
        logicalType: number
        physicalType: DOUBLE
        description: The same count with each failure moved by whole weeks, which is what chance explains.
        logicalTypeOptions: {minimum: 0}
      - id: beta
        name: beta
        logicalType: number
        physicalType: DOUBLE
        description: The share of a member's failures that have a common cause.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: beta_lower
        name: beta_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound of beta, at the project's confidence.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: beta_upper
        name: beta_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound of beta, at the project's confidence.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: dependence
        name: dependence
        logicalType: string
        physicalType: VARCHAR
        description: The name of the dependence group.

      # Systems and risk
      - id: system
        name: system
        logicalType: string
        physicalType: VARCHAR
        description: The name of the system model.
      - id: node
        name: node
        logicalType: string
        physicalType: VARCHAR
        description: A gate, an arrangement of blocks, a block or an event.
      - id: is_top
        name: is_top
        logicalType: boolean
        physicalType: BOOLEAN
        description: "The node is a top event: the system as a whole."
      - id: top_event
        name: top_event
        logicalType: string
        physicalType: VARCHAR
        description: The top event.
      - id: event
        name: event
        logicalType: string
        physicalType: VARCHAR
        description: The basic event or block. A common cause group has one for each of its causes.
      - id: events
        name: events
        logicalType: string
        physicalType: VARCHAR
        description: The events that together cause the top event, with commas between.
      - id: event_count
        name: event_count
        logicalType: integer
        physicalType: INTEGER
        description: The order of the cut set.
        logicalTypeOptions: {minimum: 0}
      - id: event_tree
        name: event_tree
        logicalType: string
        physicalType: VARCHAR
        description: The event tree.
      - id: description
        name: description
        logicalType: string
        physicalType: VARCHAR
        description: The description that the system model gives.
      - id: mission_time
        name: mission_time
        logicalType: number
        physicalType: DOUBLE
        description: The time since the mission began, in the system model's time unit.
      - id: rank
        name: rank
        logicalType: integer
        physicalType: INTEGER
        description: The place in the ranking, from 1.
        logicalTypeOptions: {minimum: 1}
      - id: node_probability
        name: probability
        logicalType: number
        physicalType: DOUBLE
        description: The chance that the node is failed at that time, with whatever repairs the model has.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: event_probability
        name: probability
        logicalType: number
        physicalType: DOUBLE
        description: The chance that the event occurs, or all the events of a cut set. Of a fuzzy number, the mode.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: probability_independent
        name: probability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The probability with no dependence between failures.
      - id: probability_low
        name: probability_low
        logicalType: number
        physicalType: DOUBLE
        description: The least probability at alpha 0.
        logicalTypeOptions: {minimum: 0}
      - id: probability_high
        name: probability_high
        logicalType: number
        physicalType: DOUBLE
        description: The greatest probability at alpha 0.
        logicalTypeOptions: {minimum: 0}
      - id: ranking_value
        name: ranking_value
        logicalType: number
        physicalType: DOUBLE
        description: The midpoints of the alpha-cuts, averaged with the weights alpha squared.
        logicalTypeOptions: {minimum: 0}
      - id: reliability
        name: reliability
        logicalType: number
        physicalType: DOUBLE
        description: The chance of no failure of the node up to that time if nothing is repaired, with the model's dependence.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: reliability_independent
        name: reliability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The reliability with no dependence between failures.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: reliability_lower
        name: reliability_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound on the reliability from the uncertainty of the fits and betas of the log; NULL where there is none.
      - id: scope
        name: scope
        logicalType: string
        physicalType: VARCHAR
        description: Which assets the blocks fitted to the log stand for, such as one of 480 or all of them; NULL where none is fitted.
      - id: rate_basis
        name: rate_basis
        logicalType: string
        physicalType: VARCHAR
        description: Whether the blocks fitted to the log are at their current rates, follow their models of the whole log, or some of each; NULL where none is fitted.
        enum: [{value: current}, {value: model}, {value: mixed}]
      - id: reliability_upper
        name: reliability_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound on the reliability from the uncertainty of the fits and betas of the log; NULL where there is none.
      - id: node_availability
        name: availability
        logicalType: number
        physicalType: DOUBLE
        description: The chance that the node works at that time, with repairs; NULL where nothing under it is repaired.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: availability_independent
        name: availability_independent
        logicalType: number
        physicalType: DOUBLE
        description: The availability with no dependence between failures.
      - id: availability_lower
        name: availability_lower
        logicalType: number
        physicalType: DOUBLE
        description: The lower bound of availability.
      - id: availability_upper
        name: availability_upper
        logicalType: number
        physicalType: DOUBLE
        description: The upper bound of availability.
      - id: failure_frequency
        name: failure_frequency
        logicalType: number
        physicalType: DOUBLE
        description: "Expected failures of the top event per unit of time at the instant mission_time, not given that it works: without repair, the density of its first failure. The system's rate is systems.failure_rate. NULL for other nodes."
        customProperties: [{property: unit, value: failures per time_unit}]
      - id: risk
        name: risk
        logicalType: number
        physicalType: DOUBLE
        description: Severity times frequency, or else times probability, at the modes; NULL without severities.
        logicalTypeOptions: {minimum: 0}
      - id: risk_low
        name: risk_low
        logicalType: number
        physicalType: DOUBLE
        description: The least risk at alpha 0.
        logicalTypeOptions: {minimum: 0}
      - id: risk_high
        name: risk_high
        logicalType: number
        physicalType: DOUBLE
        description: The greatest risk at alpha 0.
        logicalTypeOptions: {minimum: 0}

      # Service and planning
      - id: failures_with_delay
        name: failures_with_delay
        logicalType: integer
        physicalType: BIGINT
        description: Failures whose delay is recorded, zeros included.
        logicalTypeOptions: {minimum: 0}
      - id: delay_per_failure_minutes
        name: delay_per_failure_minutes
        logicalType: number
        physicalType: DOUBLE
        description: The mean of the recorded delays, zeros included; NULL if none is recorded.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - id: failures_per_year
        name: failures_per_year
        logicalType: number
        physicalType: DOUBLE
        description: The fitted rate per asset, times what the assets in service run in a year.
        logicalTypeOptions: {minimum: 0}
      - id: expected_delay_minutes_per_year
        name: expected_delay_minutes_per_year
        logicalType: number
        physicalType: DOUBLE
        description: Failures per year times delay per failure.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: minutes}]
      - id: punctuality
        name: punctuality
        logicalType: number
        physicalType: DOUBLE
        description: 1 - delay / the service's operating time; NULL without either, or if the delay is the greater.
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - id: plan_id
        name: plan_id
        logicalType: integer
        physicalType: INTEGER
        description: The plan. Counts from 1, which is the chosen plan.
      - id: alternative
        name: alternative
        logicalType: string
        physicalType: VARCHAR
        description: The alternative's name.
      - id: cost
        name: cost
        logicalType: number
        physicalType: DOUBLE
        description: The life-cycle cost, in allocation.currency.
        logicalTypeOptions: {minimum: 0}
      - id: delay
        name: delay
        logicalType: number
        physicalType: DOUBLE
        description: The delay caused to the service.
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: train hours a year}]

      # Runs
      - id: run_number
        name: run_number
        logicalType: integer
        physicalType: INTEGER
        description: The run. Counts from 1; the highest is the run that made this file.
