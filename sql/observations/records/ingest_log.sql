-- One row per source file. The reader counted rows_read; the rest is counted from the records.
with counted as (
    select
        file_order,
        sum(row_count) filter (outcome = 'accepted') as rows_accepted,
        sum(row_count) filter (outcome = 'duplicate') as rows_duplicate,
        sum(row_count) filter (outcome = 'excluded') as rows_excluded,
        sum(row_count) filter (outcome = 'quarantined') as rows_quarantined,
        min(first_failed_at) filter (outcome != 'quarantined') as first_failed_at,
        max(last_failed_at) filter (outcome != 'quarantined') as last_failed_at
    from file_outcomes
    group by file_order
)

select
    source_file,
    rows_read,
    coalesce(rows_accepted, 0) as rows_accepted,
    coalesce(rows_duplicate, 0) as rows_duplicate,
    coalesce(rows_excluded, 0) as rows_excluded,
    coalesce(rows_quarantined, 0) as rows_quarantined,
    first_failed_at,
    last_failed_at
from source_files
left join counted using (file_order)
order by file_order
