"""Poisson processes fitted to the ages at failure: constant, power law and log-linear."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from railrel.families import all_families
from railrel.families.base import (
    Trend,
)
from railrel.families.constant_rate import HomogeneousPoisson
from railrel.stats.estimation.fit import Fit, constant_rate_fit, fit_by_newton, nan_marks_missing
from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.estimation.samples import Rows, Sample
from railrel.stats.histories import Floats, Histories
from railrel.stats.layout import Layout


@dataclass(frozen=True)
class ProcessFits:
    fits: dict[str, Fit]
    likelihoods: dict[str, Likelihood]


@nan_marks_missing
def fit_processes(histories: Histories, layout: Layout) -> ProcessFits:
    """Every process for every repairable group."""
    ages = dated_failures(histories, layout)
    count = np.where(histories.is_repairable, ages.by_group.sizes, 0.0)
    # Failures of unknown age raise the level and say nothing of the trend. That is the same as
    # having watched only the share of the exposure that the others make up.
    watched = count / layout.failures
    rate = np.where(histories.is_repairable, layout.failures / layout.exposure, np.nan)
    constant = constant_rate_fit(
        HomogeneousPoisson.name, layout.failures, rate, count * (np.log(rate) - 1)
    )

    weight = histories.window_count * layout.windows.spread(watched)
    variation = ages.variation()
    ends, starts = (
        Rows.where((value > 0) & (weight > 0), layout.windows, value, weight).condensed(variation)
        for value in (histories.window_end, histories.window_start)
    )
    edges = ends.joined(starts.negated())
    from_zero = layout.windows.sum(
        weight * ((histories.window_start <= 0) & (histories.window_end > 0))
    )
    logs = ages.mapped(lambda age: np.log(off_zero(age, ages, histories.resolution)))
    log_centre, centre = logs.mean(logs.value), ages.mean(ages.value)
    spread = np.minimum(layout.end_age - centre, centre - layout.start_age)
    # With every failure at one end of the ages observed, the trend is infinitely steep.
    wanted = (count > 0) & (spread > 1e-9 * centre)
    lean = (2 * centre - layout.start_age - layout.end_age) / (layout.end_age - layout.start_age)

    fits, likelihoods = {constant.model: constant}, {}
    for family in all_families():
        if not issubclass(family, Trend):
            continue
        if family.is_fitted_on_log_time:
            reach = np.log(layout.end_age) - log_centre
            likelihood = _likelihood(
                family, count, edges.mapped(np.log), log_centre, reach, -count * log_centre
            )
        else:
            with_zero = edges.joined(Rows.one_each(np.zeros(len(count)), -from_zero))
            likelihood = _likelihood(family, count, with_zero, centre, spread, 0.0)
        start = family.first_theta(lean, partial(_log_excess, likelihood, count))
        fits[family.name] = fit_by_newton(likelihood, start, wanted)
        likelihoods[family.name] = likelihood
    return ProcessFits(fits, likelihoods)


def dated_failures(histories: Histories, layout: Layout) -> Rows:
    """Every failure whose age is known, whether or not its asset is."""
    age, other = histories.failure_age, histories.unassigned_age
    unassigned = Rows.where(np.isfinite(other), layout.unassigned, other, np.ones(len(other)))
    return Rows(layout.failures_by_group, age, np.ones(len(age))).joined(unassigned)


def off_zero(elapsed: Floats, rows: Rows, resolution: Floats) -> Floats:
    """A failure at the very start is put half a recording step in, so that it has a logarithm."""
    is_zero = elapsed <= 0
    if not is_zero.any():
        return elapsed
    shortest = rows.by_group.min(np.where(is_zero, np.inf, elapsed))
    step = np.where(resolution > 0, resolution, shortest)
    return np.where(is_zero, rows.by_group.spread(step / 2), elapsed)


def _likelihood(
    family: type[Trend],
    count: Floats,
    edges: Rows,
    centre: Floats,
    spread: Floats,
    log_jacobian: Floats | float,
) -> Likelihood:
    # The log-intensity is linear in u, so the failures count only through their mean, u = 0.
    zeros = np.zeros(len(count))
    sample = Sample(
        Rows.one_each(zeros, count), edges.standardised(centre, spread), Rows.one_each(zeros, zeros)
    )
    return Likelihood(family, sample, centre, spread, log_jacobian - count * np.log(spread))


def _log_excess(likelihood: Likelihood, count: Floats, theta: Floats) -> Floats:
    """ln(expected / observed failures)."""
    edges = likelihood.sample.survived
    return np.log(edges.total(likelihood.cumulative_hazard(theta, edges)) / count)
