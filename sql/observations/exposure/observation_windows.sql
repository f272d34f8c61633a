-- One row per group with windows of its own, asset and unbroken stretch of observation.
with instants as (
    select distinct unnest([from_instant, to_instant]) as instant from dated_windows
),

local_times as (
    select instant, timezone($time_zone, to_timestamp(instant)) as local_time from instants
),

wholes as (
    select window_id, subsystem, unit, subsystem_start_age
    from identified_windows
    semi join (from group_keys where component is not null and has_own_windows) using (subsystem)
    where component is null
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
    case
        when windows.component is not null then whole.window_id
        when windows.subsystem_start_age is not null then windows.window_id
    end as subsystem_window_id
from identified_windows as windows
left join wholes as whole
    on
        windows.subsystem = whole.subsystem
        and windows.unit is not distinct from whole.unit
        and windows.subsystem_start_age = whole.subsystem_start_age
left join local_times as at_start on windows.from_instant = at_start.instant
left join local_times as at_end on windows.to_instant = at_end.instant
order by windows.window_id
