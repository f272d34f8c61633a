-- One row per group with windows of its own, unit and stretch of observation, in all three
-- layouts. Windows and assets are numbered from 0 over these rows.
with windows as (
    from dated_group_windows
    union all by name
    from age_log_windows
    union all by name
    from life_table_windows
),

numbered as (
    select
        *,
        row_number() over in_order - 1 as window_number,
        -- Each row of a life table is other units, even under the same name.
        subsystem_start_age is null
        or lag(group_id) over in_order is distinct from group_id
        or lag(unit) over in_order is distinct from unit as is_first_of_asset
    from windows
    -- The instant parts stretches in which a meter stood still.
    window in_order as (order by group_id, unit, start_age, end_age, ends_at_failure, from_instant)
)

select
    *,
    sum(is_first_of_asset::int) over (order by window_number rows unbounded preceding)::bigint - 1
        as asset_number
from numbered
