"""The life distributions fitted to lifetimes, or to the gaps between failures."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from railrel.families import all_families
from railrel.families.base import (
    TwoParameterLife,
)
from railrel.families.constant_rate import Exponential
from railrel.families.likelihood import SampleSummary
from railrel.families.weibull import Weibull
from railrel.stats.estimation.fit import Fit, constant_rate_fit, fit_by_newton, nan_marks_missing
from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.estimation.samples import Rows, Sample
from railrel.stats.gaps import Gaps
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.layout import Layout

_SAME_TIME = 1e-9


@dataclass(frozen=True)
class DistributionFits:
    sample: Sample
    fits: dict[str, Fit]
    likelihoods: dict[str, Likelihood]


@nan_marks_missing
def lifetime_sample(histories: Histories, layout: Layout, gaps: Gaps) -> Sample:
    """A life table's lifetimes with their entry ages, or a repairable group's known gaps.

    A time of 0 is one too short to record: a failure within half of the recording step.
    """
    is_unit = ~histories.is_repairable[histories.window_group]
    length, is_known, weight = gaps.length, gaps.is_complete, np.ones(len(gaps.length))
    if is_unit.any():
        of_unit = layout.failures_by_window.spread(is_unit)
        length = np.where(of_unit, histories.failure_age, length)
        is_known = is_known | of_unit
        weight = layout.failures_by_window.spread(histories.window_count)
    by_group = layout.failures_by_group
    is_zero = is_known & (length <= 0)
    failed = Rows.where(is_known & ~is_zero, by_group, length, weight)
    zeros = Rows.where(is_zero, by_group, length, weight).total()

    def windows(keep: Flags, value: Floats) -> Rows:
        return Rows.where(keep & (value > 0), layout.windows, value, histories.window_count)

    censored = windows(
        np.where(is_unit, layout.failures_by_window.sizes == 0, gaps.is_censored),
        np.where(is_unit, histories.window_end, gaps.open_length),
    )
    entered = windows(is_unit, histories.window_start)
    shortest = np.minimum(failed.by_group.min(failed.value), censored.by_group.min(censored.value))
    step = np.where(histories.resolution > 0, histories.resolution, shortest)
    variation = failed.variation()
    return Sample(
        failed.condensed(variation),
        censored.condensed(variation).joined(entered.condensed(variation).negated()),
        Rows.one_each(step / 2, zeros * np.isfinite(step)),
    )


@nan_marks_missing
def fit_distributions(sample: Sample, forced: Indices | None = None) -> DistributionFits:
    """`forced` is the position in MODELS of each group's forced model, if it has one."""
    logs = sample.each(lambda rows: rows.mapped(np.log))
    log_jacobian = -logs.failed.total(logs.failed.value)
    likelihoods = {}
    for position, family in enumerate(all_families()):
        if issubclass(family, TwoParameterLife):
            times = sample, logs
            if not family.is_candidate:
                is_forced = np.broadcast_to(forced == position, log_jacobian.shape)
                times = sample.only(is_forced), logs.only(is_forced)
            likelihoods[family.name] = _likelihood(family, *times, log_jacobian)
    wanted, failed_share = _has_spread(sample), _failed_share(sample)
    on_log_time = likelihoods[Weibull.name]

    def fit(family: type[TwoParameterLife], weibull_shape: Floats) -> Fit:
        likelihood = likelihoods[family.name]
        summary = SampleSummary(
            likelihood.sample.failures,
            failed_share,
            partial(_total, likelihood.sample),
            likelihood.centre,
            on_log_time.centre,
            weibull_shape,
        )
        return fit_by_newton(
            likelihood, family.first_theta(summary), wanted & (summary.failures > 0)
        )

    guessed_shape = 1 / on_log_time.spread
    weibull = fit(Weibull, guessed_shape)
    shape = np.where(weibull.is_fitted, weibull.parameters["shape"], guessed_shape)
    fits = {Exponential.name: _fit_exponential(sample), Weibull.name: weibull}
    for family in all_families():
        if issubclass(family, TwoParameterLife) and family.name not in fits:
            fits[family.name] = fit(family, shape)
    return DistributionFits(sample, fits, likelihoods)


def _fit_exponential(sample: Sample) -> Fit:
    failed, early = sample.failed, sample.failed_before
    exact = failed.total()
    exposure = failed.total(failed.value) + sample.survived.total(sample.survived.value)
    # Entry and exit at one age cancel only to within rounding.
    exposure[exposure <= _SAME_TIME * failed.total(failed.value)] = np.nan
    rate = sample.failures / exposure
    if len(early.value):
        # Expectation-maximisation, in which an early failure lasts its expected time.
        for _ in range(30):
            limit = early.by_group.spread(rate) * early.value
            rate = sample.failures / (exposure + early.total(1 - 1 / special.exprel(limit)) / rate)
    early_terms = early.total(np.log(-np.expm1(-early.by_group.spread(rate) * early.value)))
    log_likelihood = exact * np.log(rate) - rate * exposure + early_terms
    return constant_rate_fit(Exponential.name, sample.failures, rate, log_likelihood)


def _has_spread(sample: Sample) -> Flags:
    """Whether a shape can be fitted. That takes some time beyond the first failure."""
    failed, survived = sample.failed, sample.survived
    first = np.minimum(
        failed.by_group.min(failed.value),
        sample.failed_before.by_group.min(sample.failed_before.value),
    )
    last = np.maximum(failed.by_group.max(failed.value), survived.by_group.max(survived.value))
    return (failed.total() > 0) & (last > first * (1 + _SAME_TIME))


def _failed_share(sample: Sample) -> Floats:
    censored = sample.survived.by_group.sum(np.maximum(sample.survived.weight, 0))
    return sample.failures / (sample.failures + censored)


def _total(sample: Sample, function: Callable[[Floats], Floats]) -> Floats:
    failed, survived = sample.failed, sample.survived
    return failed.total(function(failed.value)) + survived.total(function(survived.value))


def _likelihood(
    family: type[TwoParameterLife], sample: Sample, logs: Sample, log_jacobian: Floats
) -> Likelihood:
    if family.sufficient_statistics == "mean_and_mean_log":
        return _relative_to_mean(family, sample, logs, log_jacobian)
    if family.is_fitted_on_log_time:
        return _standardised(family, logs, log_jacobian)
    return _standardised(family, sample, 0.0)


def _standardised(
    family: type[TwoParameterLife], sample: Sample, log_jacobian: Floats | float
) -> Likelihood:
    failed, count = sample.failed, sample.failed.total()
    centre = failed.mean(failed.value)
    centred = sample.each(lambda rows: rows.standardised(centre, np.ones(len(centre))))
    variance = centred.failed.mean(centred.failed.value**2)
    # Survivors far beyond the failures widen the distribution.
    survived, early = centred.survived, centred.failed_before
    beyond = survived.select((survived.value > 0) & (survived.weight > 0)).joined(early)
    spread = np.sqrt(variance + beyond.total(beyond.value**2) / (beyond.total() + count))
    scaled = centred.each(lambda rows: rows.standardised(np.zeros(len(centre)), spread))
    if family.sufficient_statistics == "mean_and_variance":
        # Two points with that mean and variance stand for all the failures.
        reach = np.sqrt(variance) / spread
        pair = Rows.one_each(-reach, count / 2).joined(Rows.one_each(reach, count / 2))
        scaled = Sample(pair, scaled.survived, scaled.failed_before)
    return Likelihood(family, scaled, centre, spread, log_jacobian - count * np.log(spread))


def _relative_to_mean(
    family: type[TwoParameterLife], sample: Sample, logs: Sample, log_jacobian: Floats
) -> Likelihood:
    """With u = ln(time / mean time), one point at the mean of u stands for all the failures."""
    centre = np.log(sample.failed.mean(sample.failed.value))
    spread = np.ones(len(centre))
    scaled = logs.each(lambda rows: rows.standardised(centre, spread))
    failed = Rows.one_each(scaled.failed.mean(scaled.failed.value), scaled.failed.total())
    summary = Sample(failed, scaled.survived, scaled.failed_before)
    return Likelihood(family, summary, centre, spread, log_jacobian)
