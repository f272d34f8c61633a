-- One row per stored window of a subsystem whose assets do not all age at one even pace.
with windows as materialized (
    select window_id, group_id, subsystem, unit, unit_count, is_at_end, from_instant, to_instant,
        start_age, end_age, units_per_hour,
        greatest(from_instant, to_instant - 365 * 86400) as recent_instant
    from identified_windows
    semi join (from subsystem_clocks where not has_one_rate or exclude_downtime) using (subsystem)
),

-- Over a week's usage ahead of an even pace, or behind it.
uneven as (
    select distinct window_id
    from windows
    inner join clock_points as points
        on windows.subsystem = points.subsystem and windows.unit is not distinct from points.unit
    where
        instant between from_instant and to_instant
        and abs(
            (age - start_age) / (end_age - start_age) * (to_instant - from_instant)
            - (instant - from_instant)
        ) > 7 * 86400
),

-- The steps shorten towards the end, as Calendar takes them. Step -1 is the last year's start.
marks as (
    select window_id, subsystem, unit, -1 as step, recent_instant as instant from windows
    union all
    select
        window_id,
        subsystem,
        unit,
        step,
        to_instant - (to_instant - from_instant) * (1 - step / 48) ** 2
    from (from windows semi join uneven using (window_id))
    cross join range(1, 48) as steps (step)
),

aged as (
    select
        window_id,
        step,
        points.age + (marks.instant - points.instant) / 3600 * points.units_per_hour as age
    from marks
    asof join clock_points as points
        on
            marks.subsystem = points.subsystem
            and marks.unit is not distinct from points.unit
            and marks.instant >= points.instant
),

courses as (
    select
        window_id,
        max(age) filter (step < 0) as recent_age,
        list(age order by step) filter (step > 0) as course
    from aged
    group by window_id
)

select
    window_id,
    group_id,
    coalesce(
        units_per_hour,
        greatest(end_age - greatest(recent_age, start_age), 0) / (to_instant - recent_instant) * 3600
    ) as recent_usage,
    if(is_at_end, unit_count, 0) as units_in_service,
    course
from windows
left join courses using (window_id)
order by window_id
