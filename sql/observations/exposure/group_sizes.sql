-- One row per group: how much of it was observed, and where its ids start in `exposure`.
-- An asset has at most one window that reaches the end, and one count in all its windows.
with owned as (
    select
        group_id as owner_group_id,
        count(*) as windows,
        count(*) filter (is_first_of_asset) as asset_ids,
        min(window_number) as first_window_number,
        min(asset_number) as first_asset_number,
        sum(unit_count) filter (is_first_of_asset) as asset_count,
        sum(unit_count) filter (is_at_end) as assets_in_service,
        sum((end_age - start_age) * unit_count order by window_number) as exposure
    from numbered_windows
    group by group_id
),

owners as (
    select
        *,
        if(has_own_windows, group_id, min(group_id) over (partition by subsystem)) as owner_group_id
    from group_keys
)

select
    *,
    (sum(windows) over in_order - windows)::bigint as first_window_id,
    (sum(asset_ids) over in_order - asset_ids)::bigint as first_asset_id
from owners
left join owned using (owner_group_id)
window in_order as (order by group_id)
