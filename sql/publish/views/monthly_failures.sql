-- One row per subsystem and month with a failure.
select
    subsystem,
    date_trunc('month', failed_at)::date as month_start,
    count(*) as failures,
    sum(delay_minutes) as delay_minutes,
    sum(downtime_hours) as downtime_hours
from failures
where failed_at is not null
group by subsystem, month_start
order by subsystem, month_start
