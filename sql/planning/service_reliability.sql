with delays as (
    select
        subsystem,
        component,
        failures_with_delay,
        delay_per_failure_minutes
    from service_items
    where level = 'subsystem' or (level = 'component' and component is not null)
),

scaled as (
    select
        groups.group_id,
        groups.subsystem,
        groups.component,
        groups.failures,
        coalesce(delays.failures_with_delay, 0) as failures_with_delay,
        delays.delay_per_failure_minutes,
        if($is_current, fitted.current_failure_rate, fitted.failure_rate) as rate,
        if($is_current, fitted.current_failure_rate_lower, fitted.failure_rate_lower)
            as rate_lower,
        if($is_current, fitted.current_failure_rate_upper, fitted.failure_rate_upper)
            as rate_upper,
        case
            when not groups.is_repairable then 'A life table does not tell how many units are at work.'
            when groups.failures = 0 then 'No failure was recorded.'
            when rate is null then 'No failure rate could be estimated.'
            when groups.units_per_hour is null
                then 'It is not known how many ' || groups.time_unit || ' an asset runs in a year.'
        end as rate_reason,
        -- The rate is per asset and per time_unit.
        if(
            rate_reason is null,
            groups.assets_in_service * groups.recent_units_per_hour * $hours_per_year,
            null
        ) as exposure_per_year
    from groups
    left join reliability_parameters as fitted on groups.group_id = fitted.group_id
    left join delays
        on groups.subsystem = delays.subsystem
        and groups.component is not distinct from delays.component
)

select
    subsystem,
    component,
    failures,
    failures_with_delay,
    delay_per_failure_minutes,
    rate * exposure_per_year as failures_per_year,
    rate_lower * exposure_per_year as failures_per_year_lower,
    rate_upper * exposure_per_year as failures_per_year_upper,
    failures_per_year * delay_per_failure_minutes as expected_delay_minutes_per_year,
    case
        when expected_delay_minutes_per_year / 60 <= $operating_hours
            then 1 - expected_delay_minutes_per_year / 60 / $operating_hours
    end as punctuality,
    coalesce(rate_reason, if(failures_with_delay = 0, 'No failure has a recorded delay.', null))
        as reason,
    group_id
from scaled
order by group_id
