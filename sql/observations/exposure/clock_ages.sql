-- One row per unit whose clock does not run evenly and moment at which its age is needed.
with moments as (
    select subsystem, unit, instant
    from unit_records
    where outcome = 'accepted' and unit is not null and (clock = 'meter' or exclude_downtime)
    union
    select subsystem, unit, unnest([from_instant, to_instant])
    from service_windows
),

knots as (from downtime_knots union all by name from meter_knots)

select
    moments.subsystem,
    moments.unit,
    moments.instant,
    greatest(0, knots.age + (moments.instant - knots.instant) / 3600 * knots.units_per_hour) as age
from moments
asof join knots
    on
        moments.subsystem = knots.subsystem
        and moments.unit is not distinct from knots.unit
        and moments.instant >= knots.instant
