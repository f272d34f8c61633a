-- One row per group whose current rate lies outside the bounds that the run before gave it.
-- A run that only repeats this one does not count, or to force a run would clear the warning.
-- Nor does one as of another day.
with before as (
    select max(earlier.run_number) as run_number
    from runs as earlier, (from runs order by run_number desc limit 1) as latest
    where
        earlier.as_of is not distinct from latest.as_of
        and (
            earlier.inputs_hash != latest.inputs_hash
            or earlier.railrel_version != latest.railrel_version
        )
),

-- A release that had no current rate stored only the model's, which is then compared with its like.
compared as (
    select
        latest.subsystem,
        latest.component,
        latest.failures,
        earlier.direction is not null as is_current,
        if(is_current, latest.current_failure_rate, latest.failure_rate) as failure_rate,
        if(is_current, earlier.current_failure_rate, earlier.failure_rate) as earlier_rate,
        if(is_current, earlier.current_failure_rate_lower, earlier.failure_rate_lower)
            as earlier_lower,
        if(is_current, earlier.current_failure_rate_upper, earlier.failure_rate_upper)
            as earlier_upper
    from parameter_history as latest
    inner join parameter_history as earlier
        on latest.subsystem = earlier.subsystem
        and latest.component is not distinct from earlier.component
        and latest.time_unit = earlier.time_unit
        and earlier.run_number = (select run_number from before)
    where latest.run_number = (select max(run_number) from runs)
)

select subsystem, component, failure_rate, earlier_rate, earlier_lower, earlier_upper
from compared
where failure_rate > earlier_upper or failure_rate < earlier_lower
order by failure_rate < earlier_lower, failures desc, subsystem
