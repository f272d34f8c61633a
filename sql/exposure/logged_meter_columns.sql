-- One row per export whose meter column is used, and unit in which it is read.
with used as (
    select distinct file_order, subsystem
    from unit_records
    where outcome = 'accepted' and uses_logged_meter and meter is not null
)

select distinct
    source_file,
    time_unit,
    regexp_extract_all(column_roles, '\bmeter=(.*?)(, \w+=|$)', 1) as headings
from used
inner join source_files using (file_order)
inner join fleets using (subsystem)
order by source_file, time_unit
