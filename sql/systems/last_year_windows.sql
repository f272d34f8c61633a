-- The stretches of observation of some subsystems in the log's last twelve months.
with last_year as (
    select max(observed_to) - interval 12 month as since from groups
)

select
    exposure.subsystem,
    exposure.component,
    exposure.asset,
    exposure.asset_id,
    exposure.unit_count::bigint as unit_count,
    date_diff('second', since::date, greatest(exposure.observed_from, since)) as first_second,
    date_diff('second', since::date, exposure.observed_to) as end_second
from exposure, last_year
where exposure.observed_to > since and list_contains($subsystems, exposure.subsystem)
