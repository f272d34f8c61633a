-- One row per group whose failure rate last moved up.
select
    results.subsystem,
    results.component,
    results.failures,
    results.time_unit,
    results.observed_mtbf,
    results.mtbf,
    results.mtbf_lower,
    results.mtbf_upper,
    results.observed_mtbf / results.current_mtbf as rate_against_average,
    results.reason,
    results.group_id,
    results.current_mtbf,
    results.current_mtbf_lower,
    results.current_mtbf_upper,
    results.current_failure_rate,
    results.current_failure_rate_lower,
    results.current_failure_rate_upper,
    results.direction,
    latest.changed_since,
    latest.change_ratio,
    results.current_note
from reliability_parameters as results
inner join current_reliability as latest on results.group_id = latest.group_id
where results.direction = 'worse'
order by rate_against_average desc, results.subsystem, results.component nulls first
