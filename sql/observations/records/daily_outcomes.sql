-- One row per source file, kind of record, outcome so far and day. All counts are made from it.
select
    file_order,
    source_index,
    layout,
    named_subsystem,
    is_failure,
    is_subsystem_mapped,
    outcome,
    reason,
    failed_at::date as day,
    count(*) as row_count,
    min(failed_at) as first_failed_at,
    max(failed_at) as last_failed_at
from judged_records
group by all
