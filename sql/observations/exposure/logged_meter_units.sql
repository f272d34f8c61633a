-- One row per export whose meter column names a unit, and unit in which it is read.
with used as (
    select distinct file_order, subsystem
    from failure_records
    where outcome = 'accepted' and uses_logged_meter and meter is not null
)

select distinct source_file, meter_unit, time_unit
from used
inner join source_files using (file_order)
inner join fleets using (subsystem)
where meter_unit is not null
order by source_file, time_unit
