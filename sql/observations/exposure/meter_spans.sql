-- One row per unit of a metered subsystem: what its readings cover, and the rate beyond them.
with observed as (
    select
        subsystem,
        unit,
        min(unit_count) as unit_count,
        min(from_instant) as from_instant,
        max(to_instant) as to_instant
    from service_windows
    semi join (select subsystem from fleets where clock = 'meter') using (subsystem)
    group by subsystem, unit
),

covered as (
    select
        subsystem,
        unit,
        min(instant) as first_instant,
        max(instant) as last_instant,
        min(meter) as first_meter,
        max(meter) - min(meter) as usage,
        (max(instant) - min(instant)) / 3600 as hours
    from meter_series
    where not is_stray
    group by subsystem, unit
),

fleet_rates as (
    select subsystem, sum(usage order by unit) / nullif(sum(hours order by unit), 0) as fleet_rate
    from covered
    group by subsystem
)

select
    observed.*,
    covered.first_instant,
    covered.last_instant,
    covered.first_meter,
    covered.usage,
    -- Two readings a week apart say little about an asset's year.
    case
        when 4 * 3600 * covered.hours >= to_instant - from_instant
            then covered.usage / covered.hours
        else fleet_rates.fleet_rate
    end as units_per_hour,
    bool_and(covered.first_meter is not null) over (partition by observed.subsystem)
        as has_every_meter
from observed
left join covered using (subsystem, unit)
left join fleet_rates on observed.subsystem = fleet_rates.subsystem
