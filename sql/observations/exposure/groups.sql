-- One row per subsystem, and one per component of it.
with per_component as (
    select
        subsystem,
        component,
        sum(unit_count) as failures,
        count(*) filter (window_id is null) as unassigned_failures,
        count(*) filter (not has_time_of_day) as dates_only,
        min(
            case
                when epoch_us(failed_at) % 86400000000 = 0 then 86400
                when epoch_us(failed_at) % 3600000000 = 0 then 3600
                when epoch_us(failed_at) % 60000000 = 0 then 60
                when epoch_us(failed_at) % 1000000 = 0 then 1
                when failed_at is not null then 0
            end
        ) as step_seconds
    from failures
    group by subsystem, component
),

counted as (
    select
        group_keys.group_id,
        sum(failures) as failures,
        sum(unassigned_failures) as unassigned_failures,
        -- More than a few dates without a time, and ties within a day are to be expected.
        case when 20 * sum(dates_only) >= sum(failures) then 86400 else min(step_seconds) end
            as step_seconds
    from group_keys
    inner join per_component
        on
            group_keys.subsystem = per_component.subsystem
            and (group_keys.component is null or group_keys.component = per_component.component)
    group by group_keys.group_id
),

-- Where all meters stand, the feed has stopped more likely than the fleet.
paces as (
    select
        group_id as owner_group_id,
        nullif(sum(units_in_service * recent_usage order by window_id), 0)
        / sum(units_in_service) as recent_pace
    from window_paces
    group by group_id
)

select
    group_id,
    subsystem,
    component,
    fleets.layout,
    fleets.layout != 'life_table' as is_repairable,
    coalesce(clocks.is_calendar_clock, false) as is_calendar_clock,
    coalesce(counted.step_seconds / 3600 * clocks.units_per_hour, 0) as resolution,
    fleets.time_unit,
    coalesce(clocks.units_per_hour, fleets.units_per_hour) as units_per_hour,
    fleets.observed_from,
    fleets.observed_to,
    fleets.is_window_declared,
    fleets.fleet_source,
    coalesce(observed.asset_count, 0) as asset_count,
    coalesce(observed.assets_in_service, 0) as assets_in_service,
    coalesce(counted.failures, 0) as failures,
    case when is_repairable then coalesce(counted.unassigned_failures, 0) else 0 end
        as unassigned_failures,
    coalesce(observed.exposure, 0) as exposure,
    coalesce(recent_pace, clocks.units_per_hour, fleets.units_per_hour) as recent_units_per_hour
from group_sizes as observed
inner join fleets using (subsystem)
left join subsystem_clocks as clocks using (subsystem)
left join counted using (group_id)
left join paces using (owner_group_id)
order by group_id
