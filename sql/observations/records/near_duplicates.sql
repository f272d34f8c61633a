-- One row per pair of exports with accepted failures that agree in time, asset and cause
-- and were not matched, as happens when a later export has one more column.
with twins as (
    select min(file_order) as first_order, max(file_order) as last_order
    from judged_records
    where outcome = 'accepted' and is_failure and layout != 'life_table'
    group by hash(subsystem, component, asset, cause, failed_at_utc, age)
    having first_order < last_order
)

select earlier.source_file as earlier_file, later.source_file as later_file, count(*) as twin_count
from twins
inner join source_files as earlier on twins.first_order = earlier.file_order
inner join source_files as later on twins.last_order = later.file_order
group by earlier_file, later_file
order by twin_count desc, earlier_file, later_file
