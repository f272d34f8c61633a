-- The failures of some subsystems in the log's last twelve months. One without a time is at noon.
with last_year as (
    select max(observed_to) - interval 12 month as since from groups
)

select
    subsystem,
    component,
    asset,
    has_time_of_day,
    date_diff(
        'second', since::date, if(has_time_of_day, failed_at, failed_at::date + interval 12 hour)
    ) as failure_second
from failures, last_year
where failed_at >= since::date and list_contains($subsystems, subsystem)
