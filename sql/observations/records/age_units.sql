-- One row per subsystem of an age log or life table, and unit that its age columns name.
with holdings as (
    select distinct subsystem, file_order from aged_records
)

select subsystem, age_unit, min(source_file) as source_file
from holdings
inner join source_files using (file_order)
where age_unit is not null
group by subsystem, age_unit
order by subsystem, source_file
