-- One row per cause code that the project's causes do not map.
select
    cause,
    count(*) as row_count,
    round(fsum(delay_minutes), 6) as delay_minutes,
    min(failed_at) as first_failed_at,
    max(failed_at) as last_failed_at
from judged_records
where is_unmapped and (outcome = 'accepted' or reason = 'unmapped_cause')
group by cause
order by row_count desc, cause
