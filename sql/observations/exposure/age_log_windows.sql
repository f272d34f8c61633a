-- One row per age-log group with windows of its own, asset and stretch of observation. Each row of
-- the log shows its asset observed from its entry age to its age; the stretches are their union.
with logged as (
    select
        *,
        coalesce(entry_age, min(entry_age) over (partition by subsystem, asset), 0) as start_age
    from aged_rows
    where layout = 'age_log' and asset is not null
),

spans as (
    select subsystem, asset, start_age, max(age) as end_age
    from logged
    group by subsystem, asset, start_age
),

marked as (
    select
        *,
        coalesce(start_age > max(end_age) over (
            partition by subsystem, asset order by start_age
            rows between unbounded preceding and 1 preceding
        ), true) as opens_stretch
    from spans
),

stretches as (
    select subsystem, asset, stretch_start as start_age, max(end_age) as end_age
    from (
        select
            *,
            max(start_age) filter (opens_stretch) over (
                partition by subsystem, asset order by start_age
            ) as stretch_start
        from marked
    )
    group by subsystem, asset, stretch_start
),

-- A component with an end row of its own has its own entry and end.
component_limits as (
    select
        subsystem,
        asset,
        component,
        case when bool_or(not is_failure) then min(start_age) end as start_age,
        case when bool_or(not is_failure) then max(age) end as end_age
    from logged
    where component is not null
    group by subsystem, asset, component
),

asset_ends as (
    select
        subsystem,
        asset,
        bool_or(component is null) as has_whole_end
    from logged
    where not is_failure
    group by subsystem, asset
),

clipped as (
    select
        group_keys.group_id,
        stretches.subsystem,
        group_keys.component,
        stretches.asset,
        stretches.start_age as subsystem_start_age,
        greatest(stretches.start_age, limits.start_age) as start_age,
        least(stretches.end_age, limits.end_age) as end_age
    from stretches
    inner join (from group_keys where has_own_windows) as group_keys using (subsystem)
    left join component_limits as limits using (subsystem, asset, component)
    left join asset_ends using (subsystem, asset)
    -- An asset whose end rows are all for other components does not have this one.
    where
        group_keys.component is null
        or limits.component is not null
        or coalesce(asset_ends.has_whole_end, true)
),

failure_ages as (
    select distinct subsystem, unnest([component, null]) as component, asset, age
    from logged
    where is_failure
)

select
    clipped.* exclude (asset),
    clipped.asset as unit,
    1 as unit_count,
    clipped.start_age = 0 as starts_new,
    failure_ages.age is not null as ends_at_failure,
    clipped.end_age = max(clipped.end_age) over (partition by group_id, clipped.asset) as is_at_end
from clipped
left join failure_ages
    on
        clipped.subsystem = failure_ages.subsystem
        and clipped.component is not distinct from failure_ages.component
        and clipped.asset = failure_ages.asset
        and clipped.end_age = failure_ages.age
where clipped.end_age > clipped.start_age
