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
    service.expected_delay_minutes_per_year
from reliability_parameters as results
inner join groups
    on results.subsystem = groups.subsystem and groups.component is null
left join availability
    on results.subsystem = availability.subsystem and availability.component is null
left join forecasts
    on results.subsystem = forecasts.subsystem and forecasts.component is null
left join service_reliability as service
    on results.subsystem = service.subsystem and service.component is null
where results.component is null
order by results.failures desc, results.subsystem
