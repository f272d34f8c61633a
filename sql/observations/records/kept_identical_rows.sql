-- One row per export with accepted failures that repeat an earlier row of it cell for cell.
with copies as (
    select record_number from repeated_records where copy_number > 1
)

select
    source_file,
    count(*) as row_count,
    arg_min('row ' || source_row || coalesce(' of sheet ' || source_sheet, ''), record_number)
        as first_place
from judged_records
semi join copies using (record_number)
where outcome = 'accepted' and is_failure
group by source_file
order by min(file_order)
