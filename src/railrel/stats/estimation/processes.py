"""Poisson processes fitted to the ages at failure: constant, power law and log-linear."""

from dataclasses import dataclass

import numpy as np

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
    """`hpp`, `power_law` and `log_linear` for every repairable group."""
    ages = dated_failures(histories, layout)
    count = np.where(histories.is_repairable, ages.by_group.sizes, 0.0)
    # Failures of unknown age raise the level and say nothing of the trend. That is the same as
    # having watched only the share of the exposure that the others make up.
    watched = count / layout.failures
    rate = np.where(histories.is_repairable, layout.failures / layout.exposure, np.nan)
    fits = {"hpp": constant_rate_fit("hpp", layout.failures, rate, count * (np.log(rate) - 1))}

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
    likelihoods = {
        "power_law": _likelihood(
            "power_law",
            count,
            edges.mapped(np.log),
            log_centre,
            np.log(layout.end_age) - log_centre,
            -count * log_centre,
        ),
        "log_linear": _likelihood(
            "log_linear",
            count,
            edges.joined(Rows.one_each(np.zeros(len(count)), -from_zero)),
            centre,
            np.minimum(layout.end_age - centre, centre - layout.start_age),
            0.0,
        ),
    }
    # With every failure at one end of the ages observed, the trend is infinitely steep.
    wanted = (count > 0) & (likelihoods["log_linear"].spread > 1e-9 * centre)
    for model, likelihood in likelihoods.items():
        fits[model] = fit_by_newton(likelihood, _start(likelihood, layout, count), wanted)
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
    model: str,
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
    return Likelihood(model, sample, centre, spread, log_jacobian - count * np.log(spread))


def _start(likelihood: Likelihood, layout: Layout, count: Floats) -> Floats:
    """A shape that would be right for one asset, or nearly, and the best level for it."""
    theta = np.zeros((2, len(count)))
    if likelihood.model == "log_linear":
        lean = 2 * likelihood.centre - layout.start_age - layout.end_age
        theta[1] = lean / (layout.end_age - layout.start_age)
    edges = likelihood.sample.survived
    excess = np.log(edges.total(likelihood.cumulative_hazard(theta, edges)) / count)
    theta[0] = -excess if likelihood.model == "log_linear" else excess
    return theta
