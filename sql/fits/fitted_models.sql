-- One row per group: its selected model, as systems and planning take it.
select
    groups.subsystem,
    groups.component,
    groups.is_repairable,
    groups.fleet_source = 'one_system' as is_one_system,
    groups.is_calendar_clock,
    groups.time_unit,
    groups.recent_units_per_hour as units_per_hour,
    groups.assets_in_service,
    results.reason,
    results.direction,
    coalesce(results.is_poor_fit, false) as is_poor_fit,
    coalesce(results.end_age, 0) as end_age,
    if(results.is_mtbf_extrapolated, results.longest_life, null) as extrapolated_from,
    results.failure_rate,
    results.failure_rate_lower,
    results.failure_rate_upper,
    availability.mttr_hours,
    availability.mttr_hours_lower,
    availability.mttr_hours_upper,
    coalesce(availability.timed_repairs, 0) as timed_repairs,
    fits.estimates,
    fits.ages,
    fits.age_counts,
    struct_pack(
        fits.model, fits.theta, fits.root_covariance, fits.centre, fits.spread,
        fits.dispersion, fits.rate_shape, fits.rate_exposure
    ) as uncertainty,
    case
        when results.current_basis = 'tracked' and $rate_basis = 'current' then struct_pack(
            rate := results.current_failure_rate,
            lower := results.current_failure_rate_lower,
            upper := results.current_failure_rate_upper,
            weights := mixtures.weights,
            means := mixtures.means,
            deviations := mixtures.deviations
        )
    end as tracked
from groups
inner join reliability_parameters as results on groups.group_id = results.group_id
left join availability on groups.group_id = availability.group_id
left join fit_covariances as fits on groups.group_id = fits.group_id
left join current_rate_mixtures as mixtures on groups.group_id = mixtures.group_id
order by groups.group_id
