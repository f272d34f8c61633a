-- One row per record, with its subsystem, its component and what has become of it so far.
-- `verdicts` grows as the rules run; a record without one is judged on its own cells.
with mapped as (
    select
        records.* exclude (subsystem, component),
        coalesce(cause_map.subsystem, records.subsystem) as named_subsystem,
        coalesce(cause_map.component, records.component) as component,
        cause_map.subsystem is not null as is_subsystem_mapped,
        cause_map.component is not null as is_component_mapped,
        getvariable('unmapped_outcome') is not null
        and cause_map.cause is null
        and records.is_failure
        and (records.cause is not null or records.subsystem is null) as is_unmapped,
        -- Seconds since 1970. A date alone stands for its noon, which is off by half a day at most.
        epoch(records.failed_at_utc)
        + case when records.has_time_of_day then 0 else 43200 end as instant
    from records
    left join cause_map on records.cause = cause_map.cause
)

select
    mapped.*,
    coalesce(named_subsystem, getvariable('fallback_subsystem')) as subsystem,
    case
        when rule is not null then 'quarantined'
        when verdicts.outcome is not null then verdicts.outcome
        when excluded_by is not null then 'excluded'
        when is_unmapped then getvariable('unmapped_outcome')
        else 'accepted'
    end as outcome,
    coalesce(
        rule,
        verdicts.reason,
        excluded_by,
        case
            when is_unmapped and getvariable('unmapped_outcome') != 'accepted' then 'unmapped_cause'
            when is_failure and unit_count > 0 then 'failure'
            else 'no_failure'
        end
    ) as reason,
    verdicts.detail as verdict_detail
from mapped
left join verdicts using (record_number)
