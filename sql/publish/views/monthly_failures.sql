-- One row per subsystem and month with a failure.
with months as (
    select
        subsystem,
        date_trunc('month', failed_at)::date as month_start,
        count(*) as failures,
        sum(delay_minutes) as delay_minutes,
        sum(downtime_hours) as downtime_hours
    from failures
    where failed_at is not null
    group by subsystem, month_start
)

select months.*, groups.group_id
from months
inner join groups on months.subsystem = groups.subsystem and groups.component is null
order by months.subsystem, months.month_start
