-- One row per dated subsystem: how fast its clock runs, and its origin if all assets share one.
with metered as (
    select subsystem, bool_and(has_every_meter) as has_every_meter
    from meter_spans
    group by subsystem
),

rates as (
    select
        subsystem,
        min(origin_instant) = max(origin_instant) as has_one_origin,
        min(origin_instant) as origin_instant,
        min(units_per_hour) = max(units_per_hour) as has_one_rate,
        min(units_per_hour) as least_rate
    from dated_windows
    group by subsystem
),

uneven_rates as (
    select
        subsystem,
        sum(
            unit_count
            * coalesce(units_per_hour * (to_instant - from_instant), 3600 * (end_age - start_age))
            order by unit, from_instant
        ) / sum(unit_count * (to_instant - from_instant) order by unit, from_instant) as mean_rate
    from dated_windows
    semi join (from rates where has_one_rate is not true) using (subsystem)
    group by subsystem
)

select
    subsystem,
    not coalesce(has_every_meter, has_every_entry) as is_calendar_clock,
    has_one_rate is true as has_one_rate,
    exclude_downtime,
    coalesce(mean_rate, least_rate, fleets.units_per_hour) as units_per_hour,
    case when has_one_origin and has_one_rate and not exclude_downtime then origin_instant end
        as shared_origin_instant
from fleets
left join rates using (subsystem)
left join uneven_rates using (subsystem)
left join metered using (subsystem)
where layout = 'dated_log'
