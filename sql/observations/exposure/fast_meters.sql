-- One row per meter that gathers over five times as much as the fleet's middle one, as it does
-- when a digit slips, or more operating hours than have passed. A day of slack allows for
-- readings that have only a date.
with spans as (
    select subsystem, unit, usage, (last_instant - first_instant) / 86400 as days
    from meter_spans
    where last_instant > first_instant
),

compared as (
    select
        *,
        quantile_disc(usage / days, 0.5) filter (usage > 0) over (partition by subsystem)
            as usual_per_day
    from spans
)

select subsystem, unit, usage / days as per_day, time_unit
from compared
inner join fleets using (subsystem)
where
    usage / (days + 1) > 5 * usual_per_day
    or (time_unit = 'operating_hours' and fleet_source != 'one_system' and usage / (days + 1) > 24)
order by per_day desc, subsystem, unit
