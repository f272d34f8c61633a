-- One row per subsystem, component and asset with an accepted failure.
select subsystem, component, asset, bool_or(has_asset_column) as has_asset_column, count(*) as reports
from judged_records
where outcome = 'accepted' and is_failure
group by subsystem, component, asset
