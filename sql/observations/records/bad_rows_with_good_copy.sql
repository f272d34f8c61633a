-- One row per export with unreadable rows whose record_id another export holds in a good row.
with refused as (
    select source_file, file_order, record_id
    from records
    where rule is not null and getvariable('match_by') = 'record_id'
)

select source_file, count(*) as row_count
from refused
semi join records
    on
        refused.record_id = records.record_id
        and refused.file_order != records.file_order
        and records.rule is null
group by source_file
