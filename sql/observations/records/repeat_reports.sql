-- One verdict per report that was merged into the first of its burst.
select record_number, 'duplicate' as outcome, 'merged_repeat' as reason
from merged_reports
where record_number != first_record_number
