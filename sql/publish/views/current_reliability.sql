-- One row per group. The latest change is left out where the rate has since gone back.
select
    results.subsystem,
    results.component,
    results.current_mtbf,
    results.current_mtbf_lower,
    results.current_mtbf_upper,
    results.time_unit,
    results.direction,
    changes.changed_at as changed_since,
    changes.rate_ratio as change_ratio,
    results.failures,
    results.mtbf,
    results.current_note,
    results.group_id
from reliability_parameters as results
left join change_points as changes
    on
        results.group_id = changes.group_id
        and changes.is_latest
        and results.direction = case when changes.rate_ratio > 1 then 'worse' else 'better' end
order by results.group_id
