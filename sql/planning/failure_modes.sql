-- A mode takes its share of the rate of its component or, without one, of its subsystem.
with modes as (
    select
        subsystem,
        component,
        cause,
        sum(failures) as failures,
        nullif(sum(failures_with_delay), 0) as failures_with_delay,
        sum(failures - stops) as failures_without_stop,
        sum(delay_billionths) / 1e9 / sum(failures_with_delay) as delay_per_failure_minutes,
        sum(downtime_billionths) / 1e9 / sum(failures_with_downtime) as mean_downtime_hours
    from failure_totals
    group by subsystem, component, cause
),

shared as (
    select
        *,
        failures / if(
            component is null,
            sum(failures) over (partition by subsystem),
            sum(failures) over (partition by subsystem, component)
        ) as mode_share
    from modes
),

rated as (
    select
        fitted.group_id,
        shared.subsystem,
        shared.component,
        shared.cause,
        shared.failures,
        shared.mode_share,
        shared.mode_share * if($is_current, fitted.current_failure_rate, fitted.failure_rate)
            as failure_rate,
        fitted.time_unit,
        shared.mode_share * service.failures_per_year as failures_per_year,
        1 - shared.failures_without_stop / shared.failures_with_delay as delay_probability,
        shared.delay_per_failure_minutes,
        shared.mean_downtime_hours,
        shared.mode_share * service.failures_per_year * shared.delay_per_failure_minutes
            as expected_delay_minutes_per_year
    from shared
    left join reliability_parameters as fitted
        on shared.subsystem = fitted.subsystem
        and shared.component is not distinct from fitted.component
    left join service_reliability as service on fitted.group_id = service.group_id
)

select
    subsystem,
    component,
    cause,
    failures,
    mode_share,
    failure_rate,
    time_unit,
    failures_per_year,
    delay_probability,
    delay_per_failure_minutes,
    mean_downtime_hours,
    expected_delay_minutes_per_year,
    case
        when expected_delay_minutes_per_year is not null
            then rank() over (order by expected_delay_minutes_per_year desc nulls last)
    end as criticality_rank,
    group_id
from rated
order by criticality_rank nulls last, failures desc, subsystem, component, cause
