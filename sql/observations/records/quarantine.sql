-- One row per refused row: those the reader refused, and those that contradict others.
with unreadable as (
    select record_number, source_file, source_sheet, source_row, rule, detail, raw_record
    from records
    where rule is not null
),

contradictory as (
    select
        record_number,
        source_file,
        source_sheet,
        source_row,
        reason as rule,
        coalesce(
            verdict_detail,
            'The project maps no subsystem to the cause ' || cause || '.',
            'The row has no cause code.'
        ) as detail,
        json_merge_patch('{}', json_object(
            'record_id', record_id, 'subsystem', named_subsystem, 'component', component,
            'asset', asset, 'cause', cause, 'failed_at', failed_at, 'restored_at', restored_at,
            'downtime_hours', downtime_hours, 'delay_minutes', delay_minutes, 'meter', meter,
            'age', age, 'entry_age', entry_age, 'is_failure', is_failure,
            'count', nullif(unit_count, 1)
        ))::varchar as raw_record
    from judged_records
    where judged_records.rule is null and outcome = 'quarantined'
)

select source_file, source_sheet, source_row, rule, detail, raw_record
from (from unreadable union all from contradictory)
order by record_number
