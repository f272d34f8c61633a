-- One row per group with a timed repair: what its MTTR and availability are made from.
with timed as (
    select
        groups.group_id,
        failures.window_id,
        failures.downtime_hours as hours,
        epoch(failures.failed_at) / 3600 as began,
        -- Outages can be seen to overlap only where both the asset and the hour are known.
        coalesce(failures.has_time_of_day and failures.window_id is not null, false) as is_placed
    from failures
    inner join groups
        on
            failures.subsystem = groups.subsystem
            and (groups.component is null or failures.component = groups.component)
    where failures.downtime_hours is not null
),

outages as (
    select
        timed.group_id,
        timed.hours,
        timed.is_placed,
        timed.began,
        least(timed.began + timed.hours, epoch(windows.observed_to) / 3600) as ended,
        max(timed.began + timed.hours) over (
            partition by timed.group_id, timed.window_id
            order by timed.began, timed.hours
            rows between unbounded preceding and 1 preceding
        ) as down_until
    from timed
    left join observation_windows as windows on timed.window_id = windows.window_id
),

repairs as (
    select
        group_id,
        count(*) as timed_repairs,
        -- Sorted, so that the sums do not depend on the order in which threads finish.
        list_sort(list(hours)) as hours,
        list_sum(list_sort(list(
            if(is_placed, greatest(ended - greatest(began, down_until), 0), hours)
        ))) as down_hours
    from outages
    group by group_id
),

calendar as (
    select
        group_id as owner_group_id,
        sum(unit_count * date_diff('second', observed_from, observed_to)) / 3600 as calendar_hours
    from observation_windows
    group by group_id
)

select
    groups.group_id,
    groups.subsystem,
    groups.component,
    groups.failures,
    repairs.timed_repairs,
    repairs.hours,
    repairs.down_hours,
    calendar.calendar_hours,
    groups.exposure / nullif(groups.units_per_hour, 0) as exposure_hours
from repairs
inner join groups on repairs.group_id = groups.group_id
inner join window_owners as owners on repairs.group_id = owners.group_id
left join calendar on owners.owner_group_id = calendar.owner_group_id
order by groups.group_id
