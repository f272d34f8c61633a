-- Totals of each subsystem, component and cause. Failures without a component or a cause make a
-- row of their own, so that each level accounts for every failure.
with levels as (
    select 'subsystem' as level
    union all
    select 'component' where exists (select 1 from failure_totals where component is not null)
    union all
    select 'cause' where exists (select 1 from failure_totals where cause is not null)
),

summed as (
    select
        levels.level,
        if(min(totals.subsystem) = max(totals.subsystem), min(totals.subsystem), null) as subsystem,
        if(levels.level = 'component', totals.component, null) as item_component,
        if(levels.level = 'cause', totals.cause, null) as item_cause,
        sum(totals.failures) as failures,
        sum(totals.stops) as stops,
        sum(totals.failures_with_delay) as failures_with_delay,
        sum(totals.delay_billionths) / 1e9 as delay_minutes,
        count(periods.period_days) = count(*) as has_periods,
        if(min(periods.period_days) = max(periods.period_days), min(periods.period_days), null)
            as period_days,
        if(min(periods.period_end) = max(periods.period_end), min(periods.period_end), null)
            as period_end,
        sum(if(totals.periods_ago = 0, totals.stops, 0)) as period_stops,
        sum(if(totals.periods_ago = 1, totals.stops, 0)) as previous_stops,
        sum(if(totals.periods_ago = 0, totals.failures, 0)) as period_failures,
        sum(if(totals.periods_ago = 1, totals.failures, 0)) as previous_failures,
        sum(totals.delay_billionths) filter (totals.periods_ago = 0) / 1e9
        / sum(totals.failures_with_delay) filter (totals.periods_ago = 0) as period_mean,
        sum(totals.delay_billionths) filter (totals.periods_ago = 1) / 1e9
        / sum(totals.failures_with_delay) filter (totals.periods_ago = 1) as previous_mean
    from failure_totals as totals
    cross join levels
    left join service_periods as periods on totals.subsystem = periods.subsystem
    group by
        levels.level,
        if(levels.level = 'cause', null, totals.subsystem),
        item_component,
        item_cause
)

select
    level,
    subsystem,
    item_component as component,
    item_cause as cause,
    failures,
    stops,
    failures_with_delay,
    delay_minutes,
    delay_minutes / failures_with_delay as delay_per_failure_minutes,
    delay_minutes * (failures / failures_with_delay) as estimated_delay_minutes,
    if(has_periods, period_days, null) as period_days,
    if(has_periods, period_end, null) as period_end,
    if(has_periods, period_stops, null) as period_stops,
    if(has_periods, previous_stops, null) as previous_stops,
    case
        when has_periods and failures_with_delay > 0
            then if(period_failures = 0, 0, period_mean * period_failures)
    end as period_delay_minutes,
    case
        when has_periods and failures_with_delay > 0
            then if(previous_failures = 0, 0, previous_mean * previous_failures)
    end as previous_delay_minutes
from summed
