-- One row per group with a worsening trend.
select
    subsystem,
    component,
    failures,
    time_unit,
    observed_mtbf,
    mtbf,
    mtbf_lower,
    mtbf_upper,
    observed_mtbf / mtbf as rate_against_average,
    reason,
    group_id
from reliability_parameters
where trend = 'worsening'
order by rate_against_average desc, subsystem, component nulls first
