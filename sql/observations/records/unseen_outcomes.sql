-- One row per source file and reason for which its records are not seen as of the day.
select file_order, 'excluded' as outcome, unseen as reason, count(*) as row_count
from records_as_of
where unseen is not null
group by file_order, unseen
