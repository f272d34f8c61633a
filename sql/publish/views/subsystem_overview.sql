-- One row per subsystem: its headline figures side by side.
select
    results.subsystem,
    groups.assets_in_service,
    results.failures,
    results.model,
    results.trend,
    results.time_unit,
    results.mtbf,
    results.mtbf_lower,
    results.mtbf_upper,
    results.observed_mtbf,
    availability.mttr_hours,
    availability.availability,
    forecasts.predicted_failures,
    forecasts.horizon,
    service.expected_delay_minutes_per_year,
    results.group_id,
    results.current_mtbf,
    results.current_mtbf_lower,
    results.current_mtbf_upper,
    results.current_failure_rate,
    results.current_failure_rate_lower,
    results.current_failure_rate_upper,
    results.direction,
    latest.changed_since,
    latest.change_ratio,
    results.current_note,
    results.is_mtbf_extrapolated
from reliability_parameters as results
inner join groups on results.group_id = groups.group_id
inner join current_reliability as latest on results.group_id = latest.group_id
left join availability on results.group_id = availability.group_id
left join forecasts on results.group_id = forecasts.group_id
left join service_reliability as service on results.group_id = service.group_id
where results.component is null
order by results.failures desc, results.subsystem
