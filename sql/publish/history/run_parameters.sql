-- One row per group: what this run adds to parameter_history.
with chosen_parameters as (
    select
        parameters.group_id,
        to_json(map(
            list(parameters.parameter order by parameters.parameter),
            list(parameters.estimate order by parameters.parameter)
        )) as parameters
    from model_parameters as parameters
    inner join reliability_parameters as chosen
        on parameters.group_id = chosen.group_id and parameters.model = chosen.model
    group by parameters.group_id
)

select
    (select max(run_number) from runs) as run_number,
    results.subsystem,
    results.component,
    results.model,
    chosen_parameters.parameters::varchar as parameters,
    results.failures,
    results.exposure,
    results.time_unit,
    results.mtbf,
    results.mtbf_lower,
    results.mtbf_upper,
    results.failure_rate,
    results.failure_rate_lower,
    results.failure_rate_upper,
    results.current_mtbf,
    results.current_mtbf_lower,
    results.current_mtbf_upper,
    results.current_failure_rate,
    results.current_failure_rate_lower,
    results.current_failure_rate_upper,
    results.direction,
    results.current_basis
from reliability_parameters as results
left join chosen_parameters on results.group_id = chosen_parameters.group_id
order by results.subsystem, results.component nulls first
