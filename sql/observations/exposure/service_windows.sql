-- One row per dated subsystem, unit and stretch in which it was both in service and observed.
-- `unit` joins failures to it: the asset, '' for one system, NULL for the unnamed assets.
with usage as (
    select subsystem, asset, max(usage_per_day) / 24 as units_per_hour
    from registered_assets
    group by subsystem, asset
),

registered as (
    select
        subsystem,
        asset as unit,
        1 as unit_count,
        start_instant,
        end_instant,
        min(start_instant) over (partition by subsystem, asset) as entered_instant,
        usage.units_per_hour
    from registered_periods
    left join usage using (subsystem, asset)
),

always_in_service as (
    select subsystem, asset as unit, 1 as unit_count
    from named_assets
    inner join fleets using (subsystem)
    where layout = 'dated_log' and fleet_source in ('log', 'fleet_size')
    union all
    select subsystem, null, fleet_size - named_count
    from fleets
    where fleet_source = 'fleet_size' and fleet_size > named_count
    union all
    select subsystem, '', 1
    from fleets
    where fleet_source = 'one_system'
),

units as (from registered union all by name from always_in_service)

select
    units.subsystem,
    units.unit,
    units.unit_count,
    greatest(units.start_instant, periods.start_instant) as from_instant,
    least(units.end_instant, periods.end_instant) as to_instant,
    -- Ages count from entry into service only if that is known for the whole fleet.
    case when fleets.has_every_entry then units.entered_instant else fleets.start_instant end
        as origin_instant,
    case
        when fleets.clock = 'usage' then coalesce(units.units_per_hour, fleets.units_per_hour)
        else fleets.units_per_hour
    end as units_per_hour,
    coalesce(units.entered_instant = from_instant, false) as starts_new,
    periods.is_last and to_instant = periods.end_instant as is_at_end
from units
inner join fleets using (subsystem)
inner join observed_periods as periods using (subsystem)
where from_instant < to_instant
