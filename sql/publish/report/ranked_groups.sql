-- One row per group, the most important first. What is getting worse, the subsystems and the
-- components take turns, so that none crowds out the others; each goes by delay, then failures.
select
    results.*,
    latest.changed_since,
    latest.change_ratio,
    groups.is_repairable,
    groups.is_calendar_clock,
    groups.fleet_source,
    groups.asset_count,
    groups.assets_in_service,
    service.expected_delay_minutes_per_year
from reliability_parameters as results
inner join groups on results.group_id = groups.group_id
inner join current_reliability as latest on results.group_id = latest.group_id
left join service_reliability as service on results.group_id = service.group_id
order by
    row_number() over (
        partition by
            case
                when results.direction = 'worse' then 'worse'
                when results.component is null then 'subsystem'
                else 'component'
            end
        order by
            service.expected_delay_minutes_per_year desc nulls last,
            results.failures desc,
            groups.group_id
    ),
    groups.group_id
