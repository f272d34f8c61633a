-- One row per group. A component that the project names is one even if it never failed.
-- A component has its subsystem's windows, unless the register or the log says otherwise.
with components as (
    select subsystem, component from logged_assets
    union
    select subsystem, component from registered_assets
    union
    select subsystem, component from mapped_groups
    union
    select subsystem, component from aged_rows
    union
    select subsystem, null from fleets
),

-- In an age log, a component's window can differ by its own end, or by ending at a failure.
uneven_age_logs as (
    select subsystem
    from aged_rows
    where layout = 'age_log' and asset is not null
    group by subsystem, asset
    having
        bool_or(component is not null and not is_failure)
        or max(age) filter (is_failure) = max(age)
        or count(distinct entry_age) > 1
),

listed as (
    select distinct subsystem, component from registered_assets where component is not null
)

select
    row_number() over (order by subsystem, component nulls first) - 1 as group_id,
    subsystem,
    component,
    component is null
    or fleets.layout = 'life_table'
    or listed.component is not null
    or subsystem in (from uneven_age_logs) as has_own_windows
from components
inner join fleets using (subsystem)
left join listed using (subsystem, component)
