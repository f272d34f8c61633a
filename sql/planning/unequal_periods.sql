-- Subsystems whose two periods are unlike, through a gap in the log or a change of the fleet.
with windows as (
    select
        stored.subsystem,
        stored.unit_count,
        epoch(stored.observed_from) as opened,
        epoch(stored.observed_to) as closed,
        epoch(periods.period_start) as period_start,
        epoch(periods.previous_start) as previous_start
    from observation_windows as stored
    inner join service_periods as periods on stored.subsystem = periods.subsystem
    where stored.component is null
),

observed as (
    select
        subsystem,
        sum(unit_count * greatest(closed - greatest(opened, period_start), 0)) as latest,
        sum(unit_count * greatest(least(closed, period_start) - greatest(opened, previous_start), 0))
            as previous
    from windows
    group by subsystem
)

select subsystem
from observed
where abs(latest - previous) > 0.1 * previous
order by subsystem
