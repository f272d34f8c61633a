-- One row per metered unit and time with a reading, from the readings file or the log.
-- A stray reading is one that lies outside two neighbours which agree with each other.
with readings as (
    select
        subsystem,
        case when fleet_source = 'one_system' then '' else asset end as unit,
        instant,
        meter,
        source_file,
        source_row
    from listed_readings
    inner join fleets using (subsystem)
    union all
    select subsystem, unit, instant, meter, source_file, source_row
    from failure_records
    where outcome = 'accepted' and uses_logged_meter and meter is not null
),

times as (
    select
        subsystem,
        unit,
        instant,
        max(meter) as meter,
        arg_max('row ' || source_row || ' of ' || source_file, meter) as place
    from readings
    semi join service_windows using (subsystem, unit)
    group by subsystem, unit, instant
)

select
    *,
    coalesce(
        lag(meter) over in_time <= lead(meter) over in_time
        and meter not between lag(meter) over in_time and lead(meter) over in_time,
        false
    ) as is_stray
from times
window in_time as (partition by subsystem, unit order by instant)
