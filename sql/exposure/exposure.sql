-- One row per group, asset and unbroken stretch of observation.
with instants as (
    select distinct unnest([from_instant, to_instant]) as instant from dated_windows
),

local_times as (
    select instant, timezone($time_zone, to_timestamp(instant)) as local_time from instants
)

select
    windows.window_id,
    windows.group_id,
    windows.subsystem,
    windows.component,
    nullif(windows.unit, '') as asset,
    windows.asset_id,
    windows.unit_count,
    at_start.local_time as observed_from,
    at_end.local_time as observed_to,
    windows.start_age,
    windows.end_age,
    (windows.end_age - windows.start_age) * windows.unit_count as exposure,
    windows.starts_new,
    windows.ends_at_failure,
    whole.window_id as subsystem_window_id
from group_windows as windows
left join group_windows as whole
    on
        windows.subsystem = whole.subsystem
        and whole.component is null
        and windows.unit is not distinct from whole.unit
        and windows.subsystem_start_age = whole.subsystem_start_age
left join local_times as at_start on windows.from_instant = at_start.instant
left join local_times as at_end on windows.to_instant = at_end.instant
order by windows.window_id
