"""All the tests of the repairable groups, and what they show together."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from railrel.families import names_where
from railrel.families.base import (
    Trend,
)
from railrel.families.constant_rate import HomogeneousPoisson
from railrel.families.log_linear import LogLinear
from railrel.families.weibull import PowerLaw, Weibull
from railrel.stats.batches import blanked, pick, put, take_groups
from railrel.stats.diagnosis import trend_tests
from railrel.stats.diagnosis.dispersion import (
    Dispersion,
    RecentFailures,
    between_assets,
    between_stretches,
    deviance_about_trend,
    expected_in_stretches,
    recent_failures,
    stretches_of,
)
from railrel.stats.diagnosis.trend_sums import trend_sums_of
from railrel.stats.diagnosis.trend_tests import Outcome, Variation
from railrel.stats.estimation.fit import Fit
from railrel.stats.gaps import Gaps, gaps_of
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.layout import Layout, layout_of
from railrel.stats.options import CLEARLY_BETTER, NEAR_TIE, Options
from railrel.stats.segments import Segments

_MOST_TIES_IN_A_FIT = 0.125
"""With a larger share of ties among the gaps, rounding alone bends a fitted shape."""
_LEAST_FREEDOM_BETWEEN_ASSETS = 3
"""Student's t on two assets would set bounds many orders of magnitude beyond both of them."""


@dataclass(frozen=True)
class Evidence:
    tests: dict[str, Outcome]
    fit_in_time: dict[str, Floats]
    """For each process, the p-value of its counts in stretches of time."""
    trend: Indices
    """1 for worsening, -1 for improving, else 0."""
    has_curve: Flags
    """The preferred curve could be fitted, and runs the way that the tests point."""
    prefers_power_law: Flags
    is_trend_explained: Flags
    """The trend tests agree, but clustering or wear between renewals accounts for it."""
    is_coarse: Flags
    """Too many gaps are ties for tests on the gaps."""
    is_too_tied_to_fit: Flags
    is_unequal: Flags
    is_correlated: Flags
    is_clustered: Flags
    recent_failures: RecentFailures
    dispersion: Dispersion
    """What bounds should allow for, about the trend if there is one: 1 or more."""


@dataclass(frozen=True)
class _Residuals:
    """The correlation and scatter that remain once a constant rate or a trend is fitted."""

    variation: Variation
    correlation: Outcome
    assets: Dispersion
    stretches: Dispersion


def weigh_evidence(
    histories: Histories, layout: Layout, gaps: Gaps, fits: dict[str, Fit], options: Options
) -> Evidence:
    level = options.significance
    sums = trend_sums_of(histories, layout, gaps)
    variation = trend_tests.gap_variation(sums)
    tests = {
        "laplace": trend_tests.laplace(sums),
        "mil_hdbk_189": trend_tests.mil_hdbk_189(sums),
        "lewis_robinson": trend_tests.lewis_robinson(sums, variation, histories, layout),
        "serial_correlation": trend_tests.serial_correlation(sums, variation),
        "kvaloy_lindqvist": trend_tests.kvaloy_lindqvist(sums),
    }
    stretches = stretches_of(histories, layout)
    expected = {
        model: expected_in_stretches(
            histories, layout, stretches, partial(_mean_count, fits[model])
        )
        for model in names_where(is_process=True)
    }
    in_time = {
        model: between_stretches(stretches, counts, not fits[model].family.has_constant_rate)
        for model, counts in expected.items()
    }
    about_constant = _Residuals(
        variation,
        tests["serial_correlation"],
        between_assets(histories, layout),
        in_time[HomogeneousPoisson.name],
    )

    is_rising = _is_rising(tests, variation)
    prefers_power_law, has_curve = _prefer_curve(histories, layout, fits, is_rising)
    poisson_p = np.fmin(tests["laplace"].p_value, tests["mil_hdbk_189"].p_value)
    is_suspected = (
        histories.is_repairable
        & (layout.failures >= options.minimum_failures)
        & (poisson_p < level)
        & ((tests["lewis_robinson"].p_value < level) | variation.is_coarse)
    )
    about_trend = about_constant
    for model, is_used in (
        (PowerLaw.name, prefers_power_law),
        (LogLinear.name, ~prefers_power_law),
    ):
        groups = np.flatnonzero(is_suspected & has_curve & is_used)
        if len(groups):
            found = _detrended(histories, groups, fits[model], in_time[model])
            about_trend = put(about_trend, groups, found)
    on_curve = np.where(
        stretches.by_group.spread(prefers_power_law),
        expected[PowerLaw.name],
        expected[LogLinear.name],
    )
    spells = deviance_about_trend(stretches, on_curve)
    has_trend = (
        is_suspected
        & _outlasts_clustering(poisson_p, about_trend, spells, options)
        & ~_is_wear_between_renewals(histories, layout, fits)
    )
    trending = np.flatnonzero(has_trend)
    residuals = put(about_constant, trending, pick(about_trend, trending))

    tests["serial_correlation_detrended"] = blanked(
        about_trend.correlation, ~(is_suspected & has_curve)
    )
    tests["unequal_assets"] = residuals.assets.beyond(residuals.variation)
    tests["clustering"] = residuals.stretches.beyond(residuals.variation)
    is_unequal = tests["unequal_assets"].p_value < level
    is_clustered = tests["clustering"].p_value < options.misfit_level
    is_correlated = residuals.correlation.p_value < level
    varies_in_time = (
        is_clustered
        | (is_correlated & (residuals.correlation.statistic > 0))
        | variation.is_coarse
        | (is_suspected & ~(has_trend & has_curve))
    )
    return Evidence(
        tests=tests,
        fit_in_time={
            model: special.chdtrc(found.degrees_of_freedom, found.ratio * found.degrees_of_freedom)
            for model, found in in_time.items()
        },
        trend=np.where(has_trend, np.where(is_rising, 1, -1), 0),
        has_curve=has_curve,
        prefers_power_law=prefers_power_law,
        is_trend_explained=is_suspected & ~has_trend,
        is_coarse=variation.is_coarse,
        is_too_tied_to_fit=variation.tied_share > _MOST_TIES_IN_A_FIT,
        is_unequal=is_unequal,
        is_correlated=is_correlated,
        is_clustered=is_clustered,
        recent_failures=recent_failures(
            stretches, expected, residuals.variation, options.misfit_level
        ),
        dispersion=_widest(residuals, is_unequal, varies_in_time, level),
    )


def _mean_count(fit: Fit, by_group: Segments, age: Floats) -> Floats:
    if fit.family.has_constant_rate:
        return age
    parameters = {name: by_group.spread(values) for name, values in fit.parameters.items()}
    return fit.family(**parameters).cumulative_hazard(age)


def _is_rising(tests: dict[str, Outcome], variation: Variation) -> Flags:
    """Laplace's direction, which Lewis-Robinson shares; without the latter, the surer test's."""
    laplace, handbook = tests["laplace"], tests["mil_hdbk_189"]
    return np.where(
        variation.is_coarse & (handbook.p_value < laplace.p_value),
        handbook.statistic < handbook.degrees_of_freedom,
        laplace.statistic > 0,
    )


def _prefer_curve(
    histories: Histories, layout: Layout, fits: dict[str, Fit], is_rising: Flags
) -> tuple[Flags, Flags]:
    """Whether the power law is the curve to use, and whether there is one at all.

    A power law needs a true age 0. So it has the benefit of the doubt on an age clock, and the
    log-linear model has it on a calendar. A curve can run against the tests, as when each asset
    gets worse but the older ones are the better, and is then of no use.
    """

    def deviance(family: type[Trend]) -> Floats:
        fit = fits[family.name]
        curve = family(**fit.parameters)
        is_usable = np.isfinite(np.log(curve.mtbf(layout.end_age))) & (
            curve.is_rising() == is_rising
        )
        return np.where(is_usable, -2 * fit.log_likelihood, np.inf)

    power_law, log_linear = deviance(PowerLaw), deviance(LogLinear)
    handicap = np.where(histories.is_calendar_clock, NEAR_TIE, -NEAR_TIE)
    return power_law + handicap < log_linear, np.isfinite(np.minimum(power_law, log_linear))


def _detrended(histories: Histories, groups: Indices, fit: Fit, in_time: Dispersion) -> _Residuals:
    """The residuals of a trend. Ages become its expected counts, so the rate is constant."""
    part, fit = take_groups(histories, groups), fit.take(groups)
    layout = layout_of(part)
    part = replace(
        part,
        resolution=part.resolution * layout.failures / layout.exposure,
        window_start=_mean_count(fit, layout.windows, part.window_start),
        window_end=_mean_count(fit, layout.windows, part.window_end),
        failure_age=_mean_count(fit, layout.failures_by_group, part.failure_age),
        unassigned_age=_mean_count(fit, layout.unassigned, part.unassigned_age),
    )
    layout = layout_of(part)
    sums = trend_sums_of(part, layout, gaps_of(part))
    variation = trend_tests.gap_variation(sums)
    return _Residuals(
        variation,
        trend_tests.serial_correlation(sums, variation),
        between_assets(part, layout),
        pick(in_time, groups),
    )


def _outlasts_clustering(
    poisson_p: Floats, residuals: _Residuals, spells: Dispersion, options: Options
) -> Flags:
    """Failures that come in spells mimic a trend, so there it must stand out from the spells."""
    correlation, stretches = residuals.correlation, residuals.stretches
    has_spells = (
        ((correlation.p_value < options.significance) & (correlation.statistic > 0))
        | (stretches.beyond(residuals.variation).p_value < options.significance)
        | residuals.variation.is_coarse
    )
    score = -special.ndtri(np.maximum(poisson_p, 1e-300) / 2)
    needed = -special.stdtrit(spells.degrees_of_freedom, options.significance / 2)
    return ~(has_spells & (score < needed * np.sqrt(spells.ratio)))


def _is_wear_between_renewals(histories: Histories, layout: Layout, fits: dict[str, Fit]) -> Flags:
    """New assets that wear out, are renewed and have failed about once look like a rising rate.

    They leave too few gaps for Lewis-Robinson. But where every gap is known, the two kinds of
    model describe the same data, and their likelihoods can be compared.
    """
    weibull = fits[Weibull.name]
    is_comparable = (layout.windows.sum(~histories.window_starts_new) == 0) & (
        weibull.failures == layout.failures
    )
    best_curve = np.fmin(fits[PowerLaw.name].aicc, fits[LogLinear.name].aicc)
    is_better = weibull.aicc + CLEARLY_BETTER < best_curve
    return is_comparable & is_better & (weibull.parameters["shape"] > 1)


def _widest(
    residuals: _Residuals, is_unequal: Flags, varies_in_time: Flags, level: float
) -> Dispersion:
    variation = residuals.variation
    gap_freedom = variation.degrees_of_freedom / 2
    is_irregular = special.chdtrc(gap_freedom, variation.squared * gap_freedom) < level
    asset_freedom = np.maximum(residuals.assets.degrees_of_freedom, _LEAST_FREEDOM_BETWEEN_ASSETS)
    ratio, freedom = np.ones(len(is_unequal)), np.full(len(is_unequal), np.inf)
    for applies, found in (
        (is_irregular, Dispersion(variation.squared, gap_freedom)),
        (is_unequal, Dispersion(residuals.assets.ratio, asset_freedom)),
        (varies_in_time, residuals.stretches),
    ):
        is_wider = applies & (found.ratio > ratio)
        ratio = np.where(is_wider, found.ratio, ratio)
        freedom = np.where(is_wider, found.degrees_of_freedom, freedom)
    return Dispersion(ratio, freedom)
