-- One row per unit and time at which its clock starts or stops, with the age then and the
-- rate after. Overlapping outages count once.
with clocks as (
    select
        subsystem,
        unit,
        min(from_instant) as first_instant,
        min(origin_instant) as origin_instant,
        min(units_per_hour) as units_per_hour
    from service_windows
    semi join (select subsystem from fleets where exclude_downtime) using (subsystem)
    where unit is not null
    group by subsystem, unit
),

-- A failure before the window can keep an asset down inside it.
outages as (
    select
        subsystem,
        unit,
        greatest(instant, first_instant) as down_instant,
        instant + round(3600 * downtime_hours, 3) as up_instant
    from failure_records
    inner join clocks using (subsystem, unit)
    where
        (outcome = 'accepted' or reason in ('outside_window', 'in_declared_gap'))
        and up_instant > down_instant
),

changes as (
    select subsystem, unit, instant, sum(change) as change
    from (
        select subsystem, unit, down_instant as instant, 1 as change from outages
        union all
        select subsystem, unit, up_instant, -1 from outages
        union all
        select subsystem, unit, first_instant, 0 from clocks
    )
    group by subsystem, unit, instant
),

states as (
    select
        subsystem,
        unit,
        instant,
        sum(change) over in_time = 0 as is_up,
        lead(instant) over in_time - instant as seconds_to_next
    from changes
    window in_time as (partition by subsystem, unit order by instant)
),

accrued as (
    select
        *,
        -- Whole microseconds add up exactly, in any order.
        sum(case when is_up then (1e6 * seconds_to_next)::bigint else 0 end) over (
            partition by subsystem, unit order by instant
            rows between unbounded preceding and 1 preceding
        ) / 1e6 as seconds_up
    from states
)

select
    subsystem,
    unit,
    instant,
    (first_instant - origin_instant + coalesce(seconds_up, 0)) / 3600 * units_per_hour as age,
    case when is_up then units_per_hour else 0 end as units_per_hour
from accrued
inner join clocks using (subsystem, unit)
