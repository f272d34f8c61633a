-- One row per asset_id of worst_asset_ids, with the asset's name.
with wanted as (
    select asset_id, asset_id - asset_id_offset as stored_asset_id
    from worst_asset_ids
    inner join window_owners using (group_id)
)

select distinct wanted.asset_id, windows.asset
from wanted
inner join observation_windows as windows on wanted.stored_asset_id = windows.asset_id
