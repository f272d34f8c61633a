-- One row per subsystem: its setup, and where its assets come from.
with named as (
    select subsystem, count(*) as asset_count from named_assets group by subsystem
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
    setups.*,
    coalesce(named.asset_count, 0) as named_count,
    coalesce(registered.has_every_entry, false) as has_every_entry,
    case
        when setups.layout != 'dated_log' then 'log'
        when setups.as_one_system then 'one_system'
        when registered.subsystem is not null then 'register'
        when named_count > 0 and setups.fleet_size is null then 'log'
        when named_count > 0 or setups.fleet_size > 1 then 'fleet_size'
        else 'one_system'
    end as fleet_source
from subsystem_setups as setups
left join named using (subsystem)
left join registered using (subsystem)
