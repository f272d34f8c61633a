-- One row per accepted row of an age log or life table and subsystem that it applies to.
-- An end of observation without a subsystem is one for all subsystems of its source. In a life
-- table of failure modes, a unit that failed in one subsystem is censored in the others.
select
    records.record_number,
    records.file_order,
    records.layout,
    coalesce(sharing.subsystem, records.subsystem) as subsystem,
    coalesce(sharing.subsystem = records.subsystem, true) as is_own_subsystem,
    case when is_own_subsystem then records.component end as component,
    records.is_component_mapped,
    records.asset,
    records.age,
    records.entry_age,
    records.is_failure and is_own_subsystem as is_failure,
    records.unit_count
from judged_records as records
left join source_subsystems as sharing
    on
        sharing.is_shared
        and records.source_index = sharing.source_index
        and records.layout = sharing.layout
        and (
            records.layout = 'life_table'
            or (records.named_subsystem is null and not records.is_failure)
        )
where records.outcome = 'accepted' and records.layout != 'dated_log'
