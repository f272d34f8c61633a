-- One row per source file, outcome and reason, once every verdict is in.
select
    file_order,
    outcome,
    reason,
    count(*) as row_count,
    min(failed_at) as first_failed_at,
    max(failed_at) as last_failed_at
from judged_records
group by file_order, outcome, reason
