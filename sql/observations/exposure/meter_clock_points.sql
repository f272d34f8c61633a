-- One row per metered unit and reading, with the age then and the rate after.
-- The age is the meter itself if every unit has one, else the usage since observation began.
with points as (
    select subsystem, unit, instant, meter from meter_series where not is_stray
    union all
    select
        subsystem,
        unit,
        from_instant,
        greatest(0, first_meter - units_per_hour * (first_instant - from_instant) / 3600)
    from meter_spans
    where first_instant is null or first_instant > from_instant
),

sloped as (
    select
        points.*,
        spans.from_instant,
        spans.has_every_meter,
        coalesce(
            (lead(meter) over in_time - meter) / (lead(instant) over in_time - instant) * 3600,
            spans.units_per_hour
        ) as rate
    from points
    inner join meter_spans as spans
        on points.subsystem = spans.subsystem and points.unit is not distinct from spans.unit
    window in_time as (partition by points.subsystem, points.unit order by instant)
),

started as (
    select
        *,
        arg_max(meter + (from_instant - instant) / 3600 * rate, instant)
        filter (instant <= from_instant) over (partition by subsystem, unit) as start_meter
    from sloped
)

select
    subsystem,
    unit,
    instant,
    case when has_every_meter then meter else meter - start_meter end as age,
    rate as units_per_hour
from started
