-- One row per dated group with windows of its own, unit and stretch of observation.
-- A component has its own where the register says which assets have it.
with listed_components as (
    select distinct subsystem, component from registered_assets where component is not null
),

members as (
    select subsystem, component, asset as unit from registered_assets where component is not null
    union
    select subsystem, component, asset
    from logged_assets
    semi join listed_components using (subsystem, component)
    union
    select subsystem, listed_components.component, asset
    from registered_assets
    inner join listed_components using (subsystem)
    where registered_assets.component is null
),

memberships as (
    select group_keys.group_id, group_keys.component, dated_windows.*
    from dated_windows
    inner join (from group_keys where component is null) as group_keys using (subsystem)
    union all
    select group_keys.group_id, group_keys.component, dated_windows.*
    from members
    inner join dated_windows using (subsystem, unit)
    inner join group_keys using (subsystem, component)
)

select
    group_id,
    subsystem,
    component,
    unit,
    unit_count,
    from_instant,
    to_instant,
    origin_instant,
    units_per_hour,
    start_age,
    end_age,
    start_age as subsystem_start_age,
    starts_new,
    false as ends_at_failure,
    is_at_end
from memberships
