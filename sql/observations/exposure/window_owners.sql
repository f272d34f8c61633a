-- One row per group: whose rows of observation_windows it has, and how their ids shift.
select
    own.group_id,
    own.subsystem,
    own.component,
    own.owner_group_id,
    coalesce(own.first_window_id - owners.first_window_id, 0) as window_id_offset,
    coalesce(own.first_asset_id - owners.first_asset_id, 0) as asset_id_offset
from group_sizes as own
inner join group_sizes as owners on own.owner_group_id = owners.group_id
order by own.group_id
