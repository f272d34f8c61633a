-- One row per subsystem, component and asset with an accepted failure.
select subsystem, component, asset, count(*) as reports
from judged_records
where outcome = 'accepted' and is_failure
group by subsystem, component, asset
