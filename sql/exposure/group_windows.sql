-- One row per group, unit and stretch of observation, in all three layouts, numbered.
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
        row_number() over (order by group_id, unit, start_age, end_age, ends_at_failure) - 1
            as window_id
    from windows
)

select
    *,
    -- Each row of a life table is other units, even under the same name.
    dense_rank() over (
        order by group_id, unit, case when subsystem_start_age is null then window_id end
    ) - 1 as asset_id
from numbered
