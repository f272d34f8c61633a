-- One row per dated group and month, with its place in the group's log in hours.
with per_component as (
    select subsystem, component, date_trunc('month', failed_at) as month_start, count(*) as failures
    from failures
    where failed_at is not null
    group by all
),

-- A failure at the very end of a window that closes on the first of a month belongs before it.
counted as (
    select
        groups.group_id,
        least(month_start, date_trunc('month', observed_to - interval 1 microsecond)) as month_start,
        sum(per_component.failures)::bigint as failures
    from groups
    inner join per_component
        on
            groups.subsystem = per_component.subsystem
            and (groups.component is null or groups.component = per_component.component)
    group by all
)

select
    groups.group_id::bigint as group_id,
    months.month_start,
    coalesce(counted.failures, 0) as failures,
    months.exposure,
    epoch(greatest(months.month_start, observed_from) - observed_from) / 3600 as hour_from,
    epoch(least(months.month_start + interval 1 month, observed_to) - observed_from) / 3600 as hour_to
from groups
inner join window_owners as owners on groups.group_id = owners.group_id
inner join monthly_exposure as months on owners.owner_group_id = months.group_id
left join counted on groups.group_id = counted.group_id and months.month_start = counted.month_start
order by 1, 2
