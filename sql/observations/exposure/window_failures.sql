-- One row per repairable group and failure of a known asset.
select window_id, age
from failures
where window_id is not null
union all
select windows.window_id + owners.window_id_offset, failures.age
from failures
inner join window_owners as owners using (subsystem, component)
inner join observation_windows as windows
    on
        owners.owner_group_id = windows.group_id
        and failures.window_id = windows.subsystem_window_id
        and failures.age > windows.start_age
        and failures.age <= windows.end_age
