-- One row per dated subsystem, unit and stretch of observation, with the ages at its ends.
select
    windows.*,
    coalesce(at_start.age, (from_instant - origin_instant) / 3600 * units_per_hour) as start_age,
    coalesce(at_end.age, (to_instant - origin_instant) / 3600 * units_per_hour) as end_age
from service_windows as windows
left join clock_ages as at_start
    on
        windows.subsystem = at_start.subsystem
        and windows.unit is not distinct from at_start.unit
        and windows.from_instant = at_start.instant
left join clock_ages as at_end
    on
        windows.subsystem = at_end.subsystem
        and windows.unit is not distinct from at_end.unit
        and windows.to_instant = at_end.instant
where end_age > start_age
