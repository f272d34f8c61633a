-- One row per source file, outcome and reason, once every verdict is in.
select
    file_order,
    outcome,
    reason,
    sum(row_count)::bigint as row_count,
    min(first_failed_at) as first_failed_at,
    max(last_failed_at) as last_failed_at
from daily_outcomes
group by file_order, outcome, reason
