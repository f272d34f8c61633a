-- One row per source file, outcome and reason.
select source_file, outcome, reason, sum(row_count) as row_count
from file_outcomes
inner join source_files using (file_order)
group by source_file, outcome, reason
order by min(min(file_order)) over (partition by source_file), outcome, reason
