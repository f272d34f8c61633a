-- One row per group and failure in a window.
select window_id, age
from window_failures
union all
select window_id, end_age
from observation_windows
where ends_at_failure and subsystem_window_id is null
