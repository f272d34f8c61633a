-- One row per accepted failure, placed in its asset's window and on its asset's clock.
with windows as (
    select
        window_id,
        subsystem,
        unit,
        -- A dated failure is placed by its instant, one in an age log by its age.
        coalesce(from_instant, start_age) as first_position,
        coalesce(to_instant, end_age) as last_position,
        start_age,
        end_age,
        origin_instant,
        units_per_hour
    from identified_windows
    where component is null and subsystem_start_age is not null
),

placed as (
    select
        records.*,
        windows.window_id,
        windows.end_age,
        coalesce(windows.start_age, 0) as start_age,
        clocks.units_per_hour as fleet_units_per_hour,
        case
            when records.layout != 'dated_log' then records.age
            when windows.window_id is null
                then (records.instant - clocks.shared_origin_instant) / 3600 * clocks.units_per_hour
            else coalesce(
                clock_ages.age,
                (records.instant - windows.origin_instant) / 3600 * windows.units_per_hour
            )
        end as clock_age
    from failure_records as records
    left join windows
        on
            records.subsystem = windows.subsystem
            and records.unit = windows.unit
            and coalesce(records.instant, records.age) >= windows.first_position
            and coalesce(records.instant, records.age) <= windows.last_position
    left join subsystem_clocks as clocks on records.subsystem = clocks.subsystem
    left join clock_ages
        on
            records.subsystem = clock_ages.subsystem
            and records.unit = clock_ages.unit
            and records.instant = clock_ages.instant
    where records.outcome = 'accepted'
)

select
    subsystem,
    component,
    asset,
    cause,
    failed_at,
    has_time_of_day,
    case
        when clock_age > start_age then least(clock_age, end_age)
        -- A window is open at its start, so a failure stamped with that time gets half a minute.
        when clock_age is not null and (window_id is not null or clock_age = 0)
            then least(start_age + fleet_units_per_hour / 120, end_age)
    end as age,
    restored_at,
    downtime_hours,
    delay_minutes,
    unit_count,
    report_count,
    window_id,
    record_id,
    source_file,
    source_sheet,
    source_row
from placed
