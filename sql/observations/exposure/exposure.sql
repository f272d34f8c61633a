-- One row per group, asset and unbroken stretch of observation.
select
    windows.window_id + owners.window_id_offset as window_id,
    owners.group_id,
    owners.subsystem,
    owners.component,
    windows.asset,
    windows.asset_id + owners.asset_id_offset as asset_id,
    windows.unit_count,
    windows.observed_from,
    windows.observed_to,
    windows.start_age,
    windows.end_age,
    windows.exposure,
    windows.starts_new,
    windows.ends_at_failure,
    windows.subsystem_window_id
from observation_windows as windows
inner join window_owners as owners on windows.group_id = owners.owner_group_id
order by 1
