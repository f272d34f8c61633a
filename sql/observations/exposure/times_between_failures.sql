-- One row per group, asset and stretch that a failure or an end of observation closes.
with closings as (
    select window_id, age, false as is_censored
    from window_failures
    union all
    -- A life table's failure is the end of its window.
    select window_id, end_age, not ends_at_failure
    from exposure
    where not ends_at_failure or subsystem_window_id is null
),

stretches as (
    select
        *,
        row_number() over in_age as gap_number,
        lag(age) over in_age as previous_age
    from closings
    window in_age as (partition by window_id order by age, is_censored)
)

select
    exposure.subsystem,
    exposure.component,
    exposure.asset,
    window_id,
    stretches.gap_number,
    coalesce(stretches.previous_age, exposure.start_age) as start_age,
    stretches.age as end_age,
    stretches.age - coalesce(stretches.previous_age, exposure.start_age) as duration,
    exposure.unit_count,
    stretches.gap_number > 1 or exposure.starts_new as is_start_known,
    stretches.is_censored,
    is_start_known and not stretches.is_censored as is_complete,
    exposure.group_id
from stretches
inner join exposure using (window_id)
