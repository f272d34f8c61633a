-- One row per dated group with windows of its own and month from its first to its last.
with spans as (
    select
        group_id,
        date_trunc('month', observed_from) as first_month,
        date_trunc('month', observed_to - interval 1 microsecond) as last_month
    from groups
    semi join (select owner_group_id as group_id from window_owners) using (group_id)
    where observed_from < observed_to
),

months as (
    select
        month_start,
        epoch(timezone($time_zone, month_start))::bigint as opens,
        epoch(timezone($time_zone, month_start + interval 1 month))::bigint as closes
    from (
        select unnest(generate_series(min(first_month), max(last_month), interval 1 month))
            as month_start
        from spans
    )
),

paces as (
    select
        subsystem,
        unit,
        instant,
        lead(instant) over (partition by subsystem, unit order by instant) as next_instant,
        units_per_hour
    from clock_points
),

stretches as (
    select
        windows.group_id,
        greatest(windows.from_instant, paces.instant) as from_instant,
        least(windows.to_instant, paces.next_instant) as to_instant,
        windows.unit_count * coalesce(paces.units_per_hour, windows.units_per_hour) as pace
    from numbered_windows as windows
    left join paces on windows.subsystem = paces.subsystem and windows.unit is not distinct from paces.unit
),

-- Whole numbers add up exactly in any order, and to exactly 0 in a month out of service.
changes as (
    select group_id, instant, sum(change) as change
    from (
        select
            group_id,
            unnest([from_instant, to_instant])::bigint as instant,
            unnest([1, -1]) * (1e15 * pace)::hugeint as change
        from stretches
        where from_instant < to_instant
    )
    group by group_id, instant
),

within as (
    select group_id, month_start, sum(change) as change, sum(change * (instant - opens)) as missed
    from changes
    asof join months on changes.instant >= months.opens
    where instant < closes
    group by group_id, month_start
)

select
    spans.group_id,
    months.month_start::date as month_start,
    (
        coalesce(sum(within.change) over in_time, 0) * (closes - opens) - coalesce(within.missed, 0)
    ) / 3600e15 as exposure
from spans
inner join months on months.month_start between spans.first_month and spans.last_month
left join within on spans.group_id = within.group_id and months.month_start = within.month_start
window in_time as (partition by spans.group_id order by months.month_start)
order by 1, 2
