-- One row per record whose key occurs more than once: the few that need a closer look.
select
    record_number,
    file_order,
    source_file,
    source_row,
    matched_id,
    content,
    role_cells,
    failed_at_utc,
    age,
    downtime_hours,
    delay_minutes,
    excluded_by is not null as is_excluded,
    row_number() over (partition by file_order, content order by record_number) as copy_number
from keyed_records
semi join repeated_keys using (match_key)
where not is_nameless_unit
