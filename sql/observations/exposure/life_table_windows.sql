-- One row per life-table group and set of units with the same entry, lifetime and fate.
-- Components are failure modes where the causes give them or no survivor names one: a unit that
-- failed in one mode is then censored in the others. Otherwise each is its own population.
with units as (
    select
        subsystem,
        component,
        asset,
        coalesce(entry_age, 0) as start_age,
        age as end_age,
        is_failure,
        bool_or(is_component_mapped) as is_component_mapped,
        sum(unit_count) as unit_count
    from aged_rows
    where layout = 'life_table' and age > coalesce(entry_age, 0)
    group by subsystem, component, asset, start_age, end_age, is_failure
),

kinds as (
    select
        subsystem,
        bool_or(is_component_mapped)
        or coalesce(bool_and(component is null) filter (not is_failure), false) as has_modes
    from units
    group by subsystem
),

memberships as (
    select
        group_keys.group_id,
        units.subsystem,
        group_keys.component,
        units.asset as unit,
        units.start_age,
        units.end_age,
        units.unit_count,
        group_keys.component is null
        or group_keys.component is not distinct from units.component as is_own,
        units.is_failure and is_own as ends_at_failure
    from units
    inner join kinds using (subsystem)
    inner join group_keys using (subsystem)
    where is_own or kinds.has_modes
)

select
    group_id,
    subsystem,
    component,
    unit,
    sum(unit_count)::bigint as unit_count,
    start_age,
    end_age,
    start_age = 0 as starts_new,
    ends_at_failure,
    not ends_at_failure as is_at_end
from memberships
group by group_id, subsystem, component, unit, start_age, end_age, ends_at_failure
