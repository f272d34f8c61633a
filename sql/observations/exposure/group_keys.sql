-- One row per group. A component that the project names is one even if it never failed.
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
)

select
    row_number() over (order by subsystem, component nulls first) - 1 as group_id,
    subsystem,
    component
from components
semi join fleets using (subsystem)
