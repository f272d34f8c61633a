-- The rows of age logs and life tables, read once.
select * exclude (record_number, file_order, is_own_subsystem)
from aged_records
where $is_needed and unit_count > 0
