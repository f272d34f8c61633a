-- One row per subsystem whose assets each fail in one component only, too often for chance.
with reports as (
    select subsystem, component, asset, reports
    from logged_assets
    semi join (from fleets where layout != 'life_table' and fleet_source != 'one_system')
        using (subsystem)
    anti join (from registered_assets where component is not null) using (subsystem)
    anti join (from aged_rows where component is not null and not is_failure) using (subsystem)
    where component is not null and asset is not null
),

per_asset as (
    select subsystem, count(*) as components, sum(reports) as reports
    from reports
    group by subsystem, asset
),

repeats as (
    select subsystem, sum(reports - 1) as repeat_failures
    from per_asset
    group by subsystem
    having max(components) = 1
),

shares as (
    select subsystem, sum(reports) / sum(sum(reports)) over (partition by subsystem) as share
    from reports
    group by subsystem, component
)

select subsystem
from repeats
inner join shares using (subsystem)
group by subsystem, repeat_failures
-- Two failures share a component by chance with probability sum(share^2).
having repeat_failures * ln(sum(share * share)) < ln(0.001)
