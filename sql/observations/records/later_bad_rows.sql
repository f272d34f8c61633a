-- One row per bad row without a date that is taken to be later than the cut-off, because the
-- nearest dated rows above and below it in its sheet are.
with files as (
    select distinct file_order from whole_log where layout = 'dated_log' and failed_at is null
)

select record_number
from whole_log
semi join files using (file_order)
where layout = 'dated_log'
window
    above as (partition by file_order, source_sheet order by record_number),
    below as (partition by file_order, source_sheet order by record_number desc)
qualify
    failed_at is null
    and least(
        last_value(failed_at ignore nulls) over above, last_value(failed_at ignore nulls) over below
    ) >= $cut_off
