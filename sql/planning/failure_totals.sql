-- The one pass over failures that all the service tables share.
-- Sums are taken in whole billionths, so that they do not depend on the order of the rows.
with measured as (
    select
        failures.subsystem,
        failures.component,
        failures.cause,
        failures.unit_count,
        case
            when failures.failed_at >= periods.period_start then 0
            when failures.failed_at >= periods.previous_start then 1
        end as periods_ago,
        try_cast(failures.delay_minutes * 1e9 as bigint) as delay,
        try_cast(failures.downtime_hours * 1e9 as bigint) as downtime
    from failures
    left join service_periods as periods on failures.subsystem = periods.subsystem
)

select
    subsystem,
    component,
    cause,
    periods_ago,
    count(*) * unit_count as failures,
    (count(*) - coalesce(count_if(delay = 0), 0)) * unit_count as stops,
    count(delay) * unit_count as failures_with_delay,
    count(downtime) * unit_count as failures_with_downtime,
    sum(delay) * unit_count as delay_billionths,
    sum(downtime) * unit_count as downtime_billionths
from measured
group by subsystem, component, cause, periods_ago, unit_count
