-- numbered_windows with the ids of `exposure`, which also counts the windows that are shared.
select
    windows.*,
    sizes.first_window_id + windows.window_number - sizes.first_window_number as window_id,
    sizes.first_asset_id + windows.asset_number - sizes.first_asset_number as asset_id
from numbered_windows as windows
inner join group_sizes as sizes using (group_id)
