-- One row per group: what this run adds to parameter_history.
with chosen_parameters as (
    select
        parameters.subsystem,
        parameters.component,
        to_json(map(
            list(parameters.parameter order by parameters.parameter),
            list(parameters.estimate order by parameters.parameter)
        )) as parameters
    from model_parameters as parameters
    inner join reliability_parameters as chosen
        on parameters.subsystem = chosen.subsystem
        and parameters.component is not distinct from chosen.component
        and parameters.model = chosen.model
    group by parameters.subsystem, parameters.component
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
    results.failure_rate_upper
from reliability_parameters as results
left join chosen_parameters
    on results.subsystem = chosen_parameters.subsystem
    and results.component is not distinct from chosen_parameters.component
order by results.subsystem, results.component nulls first
