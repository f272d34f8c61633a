-- The same for each failure of no known asset, in the order of Histories.unassigned_age.
select
    date_diff('microsecond', groups.observed_from, failures.failed_at) / 3600e6
    + if(failures.has_time_of_day, 0, 12) as hour
from failures
inner join groups
    on
        failures.subsystem = groups.subsystem
        and (groups.component is null or failures.component = groups.component)
where groups.is_repairable and failures.window_id is null
order by groups.group_id, failures.age, failures.failed_at
