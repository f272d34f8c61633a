-- One row per subsystem: its plan, and where its assets come from.
with logged as (
    select subsystem, count(distinct asset) as logged_assets, bool_or(has_asset_column) as has_asset_column
    from logged_assets
    group by subsystem
),

registered as (
    select subsystem, bool_and(isfinite(entered_instant)) as has_every_entry
    from (
        select subsystem, min(start_instant) as entered_instant
        from registered_periods
        group by subsystem, asset
    )
    group by subsystem
)

select
    plans.*,
    coalesce(logged.logged_assets, 0) as logged_assets,
    coalesce(logged.has_asset_column, false) as has_asset_column,
    coalesce(registered.has_every_entry, false) as has_every_entry,
    case
        when plans.layout != 'dated_log' then 'log'
        when plans.as_one_system then 'one_system'
        when registered.subsystem is not null then 'register'
        when logged.logged_assets > 0 and plans.fleet_size is null then 'log'
        when logged.logged_assets > 0 or plans.fleet_size > 1 then 'fleet_size'
        else 'one_system'
    end as fleet_source
from subsystem_plans as plans
left join logged using (subsystem)
left join registered using (subsystem)
