-- One verdict per row of an age log or life table that no observation can hold.
with logged as (
    select
        *,
        -- An entry age given once holds for the asset's other rows.
        coalesce(entry_age, min(entry_age) over (partition by subsystem, asset), 0) as start_age
    from aged_records
    where layout = 'age_log'
),

ends as (
    select subsystem, asset, component, max(age) as end_age
    from logged
    where not is_failure
    group by subsystem, asset, component
),

bounded as (
    select
        logged.*,
        coalesce(own.end_age, whole.end_age) as end_age,
        -- With one row per interval, a tie is a row that starts and ends at one age.
        min(logged.start_age) over (
            partition by logged.subsystem, logged.asset, logged.age
        ) as earliest_start
    from logged
    left join ends as own using (subsystem, asset, component)
    left join ends as whole
        on
            logged.subsystem = whole.subsystem
            and logged.asset = whole.asset
            and whole.component is null
),

judged as (
    select
        record_number,
        case
            when is_failure and age <= earliest_start then 'failure_at_entry'
            when age < start_age then 'end_before_entry'
            when is_failure and age > end_age and start_age < end_age then 'failure_after_end'
            when is_failure and age > end_age and entry_age is null then 'failure_after_end'
        end as reason,
        age,
        start_age,
        end_age
    from bounded
    union all
    select record_number, 'failure_at_entry', age, coalesce(entry_age, 0), null
    from aged_records
    where layout = 'life_table' and is_failure and age <= coalesce(entry_age, 0)
)

select
    record_number,
    'quarantined' as outcome,
    min(reason) as reason,
    arg_min(
        case reason
            when 'failure_after_end'
                then format('The failure at {} is after observation ends at {}.', age, end_age)
            when 'end_before_entry'
                then format('Observation ends at {}, before it begins at {}.', age, start_age)
            else format(
                'The failure at {} is not after the start of observation at {}. If the age was '
                || 'rounded down, give it as half a step later.',
                age, start_age
            )
        end,
        reason
    ) as detail
from judged
where judged.reason is not null
group by record_number
