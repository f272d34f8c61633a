with ranked as (
    select
        *,
        row_number() over (
            partition by level
            order by stops desc, estimated_delay_minutes desc nulls last, subsystem, component, cause
        ) as stops_rank,
        row_number() over (
            partition by level
            order by estimated_delay_minutes desc nulls last, stops desc, subsystem, component, cause
        ) as delay_position,
        -- Whole millionths add up the same in any order, and to a last share of exactly 1.
        (estimated_delay_minutes * 1e6)::hugeint as delay_weight
    from service_items
),

shared as (
    select
        *,
        nullif(sum(stops) over (partition by level), 0) as all_stops,
        nullif(sum(delay_weight) over (partition by level), 0) as all_delay,
        sum(stops) over (partition by level order by stops_rank) as stops_so_far,
        sum(delay_weight) over (partition by level order by delay_position) as delay_so_far
    from ranked
)

select
    shared.level,
    shared.subsystem,
    shared.component,
    shared.cause,
    shared.failures,
    shared.stops,
    shared.stops_rank,
    shared.stops / shared.all_stops as stops_share,
    shared.stops_so_far / shared.all_stops as stops_cumulative_share,
    shared.failures_with_delay,
    shared.delay_minutes,
    shared.delay_per_failure_minutes,
    shared.estimated_delay_minutes,
    if(shared.delay_weight is null, null, shared.delay_position) as delay_rank,
    shared.delay_weight / shared.all_delay as delay_share,
    if(shared.delay_weight is null, null, shared.delay_so_far / shared.all_delay)
        as delay_cumulative_share,
    shared.period_days,
    shared.period_end,
    shared.period_stops,
    shared.previous_stops,
    shared.period_stops / nullif(shared.previous_stops, 0) - 1 as stops_change,
    shared.period_delay_minutes,
    shared.previous_delay_minutes,
    shared.period_delay_minutes / nullif(shared.previous_delay_minutes, 0) - 1 as delay_change,
    case
        when coalesce(shared.cause, shared.component) is null and shared.level != 'subsystem' then null
        when shared.failures >= splits.frequent_from then 'frequent'
        when shared.failures < splits.frequent_from then 'rare'
    end as frequency_cluster,
    case
        when coalesce(shared.cause, shared.component) is null and shared.level != 'subsystem' then null
        when shared.delay_per_failure_minutes >= splits.severe_from then 'severe'
        when shared.delay_per_failure_minutes < splits.severe_from then 'minor'
    end as severity_cluster,
    groups.group_id
from shared
left join groups
    on shared.subsystem = groups.subsystem
    and shared.component is not distinct from groups.component
    and shared.level = if(groups.component is null, 'subsystem', 'component')
left join cluster_splits as splits on shared.level = splits.level
order by shared.level desc, shared.delay_position
