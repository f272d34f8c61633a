-- One row per group with windows of its own, unit and stretch of observation, in all three
-- layouts. Windows and assets are numbered from 0 over these rows.
with windows as (
    from dated_group_windows
    union all by name
    from age_log_windows
    union all by name
    from life_table_windows
),

-- Sorted once: a window function with no order of its own takes the rows as they come.
sorted as (
    from windows
    -- The instant orders stretches that start at one age, as when a meter stood still.
    order by group_id, unit, start_age, end_age, ends_at_failure, from_instant
),

numbered as (
    select
        *,
        row_number() over () - 1 as window_number,
        -- Each row of a life table is other units, even under the same name.
        subsystem_start_age is null
        or lag(group_id) over () is distinct from group_id
        or lag(unit) over () is distinct from unit as is_first_of_asset
    from sorted
)

select *, sum(is_first_of_asset::int) over (rows unbounded preceding)::bigint - 1 as asset_number
from numbered
