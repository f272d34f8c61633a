-- One row per group and failure in a window, in the order that the statistics need.
select window_id, age
from window_failures
union all
select window_id, end_age
from exposure
where ends_at_failure and subsystem_window_id is null
order by window_id, age
