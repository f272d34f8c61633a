-- The stretches of observation of some groups in the log's last twelve months.
with last_year as (
    select max(observed_to) - interval 12 month as since, max(observed_to) as log_end from groups
),

wanted as (
    select unnest($subsystems::varchar[]) as subsystem, unnest($components::varchar[]) as component
),

owners as (
    select window_owners.*
    from window_owners
    semi join wanted
        on
            window_owners.subsystem = wanted.subsystem
            and window_owners.component is not distinct from wanted.component
)

select
    owners.subsystem,
    owners.component,
    windows.asset,
    windows.asset_id,
    windows.unit_count::bigint as unit_count,
    date_diff('second', since::date, greatest(windows.observed_from, since)) as first_second,
    date_diff('second', since::date, windows.observed_to) as end_second,
    date_diff('second', since::date, log_end) as log_end_second,
    coalesce(rates.has_quiet_end, false) as has_quiet_end
from observation_windows as windows
inner join owners on windows.group_id = owners.owner_group_id
left join current_rate_mixtures as rates on owners.group_id = rates.group_id
cross join last_year
where windows.observed_to > since
