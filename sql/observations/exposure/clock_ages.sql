-- One row per unit whose clock does not run evenly and time at which its age is needed.
with times as (
    select subsystem, unit, instant
    from failure_records
    where outcome = 'accepted' and unit is not null and (clock = 'meter' or exclude_downtime)
    union
    select subsystem, unit, unnest([from_instant, to_instant])
    from service_windows
)

select
    times.subsystem,
    times.unit,
    times.instant,
    greatest(0, points.age + (times.instant - points.instant) / 3600 * points.units_per_hour) as age
from times
asof join clock_points as points
    on
        times.subsystem = points.subsystem
        and times.unit is not distinct from points.unit
        and times.instant >= points.instant
