-- One row per group, unit and stretch of observation, in all three layouts, numbered.
with windows as (
    from dated_group_windows
    union all by name
    from age_log_windows
    union all by name
    from life_table_windows
),

-- Sorted once: a window function without an order of its own follows that of its input.
sorted as (from windows order by group_id, unit, start_age, end_age, ends_at_failure),

numbered as (
    select
        *,
        row_number() over () - 1 as window_id,
        -- Each row of a life table is other units, even under the same name.
        subsystem_start_age is null
        or lag(group_id) over () is distinct from group_id
        or lag(unit) over () is distinct from unit as is_first_of_asset
    from sorted
)

select
    *,
    count(*) filter (is_first_of_asset) over (rows unbounded preceding) - 1 as asset_id
from numbered
