"""The failures that each group's chosen model expects in given stretches of its assets' ages."""

from dataclasses import dataclass, fields
from functools import partial

import numpy as np
from scipy import special

from railrel.families import family_named, names_where
from railrel.families.base import Family, LifeDistribution
from railrel.families.constant_rate import Exponential, HomogeneousPoisson
from railrel.families.weibull import PowerLaw, Weibull
from railrel.stats.analysis import Analysis
from railrel.stats.estimation.fit import Figure, nan_marks_missing
from railrel.stats.fleet.arrays import ratio, running_sum, sum_by
from railrel.stats.fleet.count_distribution import LARGEST_COUNT, CountMixture
from railrel.stats.fleet.renewal import renewal_count
from railrel.stats.histories import Flags, Floats, Indices
from railrel.stats.model_choice.choice import Texts
from railrel.stats.segments import is_first

CONSTANT_MODELS = names_where(has_constant_rate=True)
# With a shape of 1 each of these is the constant rate beside it.
_CONSTANT_CASE = {PowerLaw.name: HomogeneousPoisson.name, Weibull.name: Exponential.name}
# The lognormal uncertainty of the expected count, as overlapping slices.
_NODES = np.arange(-3.5, 3.6, 0.5)
_SLICE_WIDTH = 0.3
_NODE_WEIGHTS = special.softmax(-(_NODES**2) / 2 / (1 - _SLICE_WIDTH**2))
_LARGEST_LOG_ERROR = 5.0
_AGE_CLASSES = 16
_LENGTH_CLASSES = 4
_CLASSES_AT_ONCE = 4_000


@dataclass(frozen=True)
class Stretches:
    """The stretches of age to forecast, each for `count` like units. Sorted by group."""

    group: Indices
    age: Floats
    since_renewal: Floats
    length: Floats
    count: Floats

    def where(self, rows: Flags) -> "Stretches":
        return Stretches(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True)
class Prediction:
    """Per group; NaN where there is none."""

    expected: Floats
    lower: Floats
    upper: Floats


def model_counts(
    analysis: Analysis,
    stretches: Stretches,
    may_age: Flags,
    further_rival: Texts,
    fails_once: Flags,
    confidence: float,
) -> Prediction:
    """The chosen model's count, in bounds that cover its rivals' too where assets `may_age`.

    A group that `fails_once` loses each unit that fails. In others the stretches are all lived.
    """
    group_count = len(fails_once)
    units = sum_by(stretches.group, stretches.count, group_count)
    exposure = sum_by(stretches.group, stretches.count * stretches.length, group_count)
    limit = np.where(fails_once, units, np.inf)
    result = _at_constant_rate(analysis, exposure, limit, confidence)
    lowest, highest = np.full(group_count, np.inf), np.zeros(group_count)
    for model in names_where(has_constant_rate=False):
        is_chosen = analysis.model == model
        is_rival = (_is_rival(analysis, model) & may_age) | (further_rival == model)
        is_wanted = (is_chosen | is_rival) & (exposure > 0)
        if is_wanted.any():
            rows = stretches.where(is_wanted[stretches.group])
            mean, variance, error = _by_model(analysis, model, rows, limit, confidence)[
                :, is_wanted
            ]
            own = np.full_like(result, np.nan)
            own[:, is_wanted] = _with_error(mean, variance, error, limit[is_wanted], confidence)
            result[:, is_chosen] = own[:, is_chosen]
            lowest, highest = np.fmin(lowest, own[1]), np.fmax(highest, own[2])
    result[1:] = np.minimum(result[1], lowest), np.maximum(result[2], highest)
    result[:, ~np.isfinite(result[1:]).all(axis=0) | (result[0] >= LARGEST_COUNT)] = np.nan
    return Prediction(*result)


def _is_rival(analysis: Analysis, model: str) -> Flags:
    """Where the bounds must cover this model too: a near tie, or ageing that the log hints at.

    Renewal models that tie agree on the count, and are not worth solving.
    """
    is_tied = analysis.is_near_tie[model] & (
        ~analysis.is_repairable | family_named(model).is_process
    )
    constant = _CONSTANT_CASE.get(model)
    if constant is None:
        return is_tied
    gain = analysis.fits[model].log_likelihood - analysis.fits[constant].log_likelihood
    return is_tied | ((analysis.model == constant) & (gain > analysis.dispersion / 2))


@nan_marks_missing
def _by_model(
    analysis: Analysis,
    model: str,
    stretches: Stretches,
    limit: Floats,
    confidence: float,
) -> Floats:
    """Per group: the count's mean and variance, and the error of the mean's logarithm."""
    renews = analysis.is_repairable[stretches.group] & (not family_named(model).is_process)
    renewed = _in_classes(stretches.where(renews), len(limit))
    moments = partial(_moments, stretches.where(~renews), renewed, np.isfinite(limit))
    mean, variance = moments(analysis.fits[model].estimate)
    error = log_error(
        analysis, model, lambda m: _load(moments(m)[0], limit), np.arange(len(limit)), confidence
    )
    return np.array([mean, variance * _inflation(analysis, confidence), error])


def _at_constant_rate(
    analysis: Analysis, exposure: Floats, limit: Floats, confidence: float
) -> Floats:
    """Exact bounds: the rate is gamma, of one failure more for the upper bound than the lower."""
    result = np.full((3, len(exposure)), np.nan)
    groups = np.flatnonzero(np.isin(analysis.model, CONSTANT_MODELS) & (analysis.rate_exposure > 0))
    share = ratio(exposure, analysis.rate_exposure)
    groups = groups[share[groups] < LARGEST_COUNT]
    share = share[groups, None]
    shape, limit = analysis.rate_shape[groups, None], limit[groups, None]
    inflation = _inflation(analysis, confidence)[groups, None]
    widening = inflation / analysis.dispersion[groups, None]

    def mixture(shape: Floats) -> CountMixture:
        mean = _failed(shape * share, limit)
        left = (1 - ratio(mean, limit, 0.0)).clip(0)
        variance = inflation * mean * left + widening * shape * (share * left) ** 2
        return CountMixture(np.ones_like(mean), mean, variance)

    result[0, groups] = np.where(shape[:, 0] > 0, mixture(shape).expected(), np.nan)
    result[1, groups] = mixture(shape).bounds(confidence)[0]
    result[2, groups] = np.minimum(mixture(shape + 1).bounds(confidence)[1], limit[:, 0])
    return result


def _failed(load: Floats, limit: Floats) -> Floats:
    """How many of `limit` units fail under a summed hazard of `load`. The limit may be inf."""
    return load * special.exprel(-ratio(load, limit, 0.0))


def _load(failed: Floats, limit: Floats) -> Floats:
    share = np.minimum(ratio(failed, limit, 0.0), 1 - 1e-12)
    return failed * ratio(-np.log1p(-share), share, 1.0)


def _moments(
    aged: Stretches, renewed: Stretches, fails_once: Flags, model: Family
) -> tuple[Floats, Floats]:
    """The mean and variance of each group's count, if this model is true."""
    hazard = model.take(aged.group).hazard_over(aged.age, aged.length)
    chance = -np.expm1(-hazard)
    once = fails_once[aged.group]
    means = [np.where(once, chance, hazard)]
    variances = [np.where(once, chance * (1 - chance), hazard)]
    for first in range(0, len(renewed.group), _CLASSES_AT_ONCE):
        rows = slice(first, first + _CLASSES_AT_ONCE)
        assert isinstance(model, LifeDistribution)
        gap = model.take(renewed.group[rows, None])
        mean, variance = renewal_count(
            gap, renewed.since_renewal[rows, None], renewed.length[rows, None]
        )
        means.append(mean[:, 0])
        variances.append(variance[:, 0])
    group = np.concatenate([aged.group, renewed.group])
    count = np.concatenate([aged.count, renewed.count])
    return (
        sum_by(group, count * np.concatenate(means), len(fails_once)),
        sum_by(group, count * np.concatenate(variances), len(fails_once)),
    )


def log_error(
    analysis: Analysis,
    model: str,
    figure: Figure,
    group: Indices,
    confidence: float,
) -> Floats:
    """The standard error of the logarithm of a figure, whose elements belong to `group`.

    It is raised for the group's dispersion, and for the few parts from which that was estimated.
    """
    variance = np.zeros(len(group))
    for step in np.eye(2)[:, :, None] / 2:
        high, low = (figure(analysis.fits[model].model_at(move)) for move in (step, -step))
        variance += (np.log(high.clip(1e-300)) - np.log(low.clip(1e-300))) ** 2
    return np.minimum(
        np.sqrt(variance * _inflation(analysis, confidence)[group]), _LARGEST_LOG_ERROR
    )


def _inflation(analysis: Analysis, confidence: float) -> Floats:
    tail = (1 + confidence) / 2
    widening = special.stdtrit(analysis.dispersion_df, tail) / special.ndtri(tail)
    return analysis.dispersion * widening**2


@nan_marks_missing
def _with_error(
    mean: Floats, variance: Floats, error: Floats, limit: Floats, confidence: float
) -> Floats:
    """The expected count, and bounds that allow for chance and for the error of the fit."""
    is_known = (mean >= 0) & (mean + variance < LARGEST_COUNT) & (variance >= 0) & (error >= 0)
    mean, variance, error = (np.where(is_known, v, 0.0)[:, None] for v in (mean, variance, error))
    limit = limit[:, None]
    load = _load(mean, limit) * np.exp(error * _NODES)
    sliced = _failed(load, limit)
    left = (1 - ratio(sliced, limit, 0.0)).clip(0)
    dispersion = ratio(variance, mean * (1 - ratio(mean, limit, 0.0)), 1.0).clip(max=LARGEST_COUNT)
    spread = dispersion * sliced * left + (_SLICE_WIDTH * error * load * left) ** 2
    weights = np.broadcast_to(_NODE_WEIGHTS, sliced.shape)
    lower, upper = CountMixture(weights, sliced, spread).bounds(confidence)
    return np.where(is_known, [mean[:, 0], lower, np.minimum(upper, limit[:, 0])], np.nan)


def _in_classes(stretches: Stretches, group_count: int) -> Stretches:
    """Like stretches merged, so that the renewal equation is solved a bounded number of times."""
    group, count = stretches.group, stretches.count
    total = sum_by(group, count, group_count)

    def quantile_class(values: Floats, classes: int) -> Indices:
        order = np.lexsort((values, group))
        before = running_sum(count[order], group) - count[order]
        # Equal values stay together.
        firsts = np.flatnonzero(is_first(values[order]) | is_first(group))
        before = np.repeat(before[firsts], np.diff(firsts, append=len(order)))
        result = np.empty(len(order), dtype=np.int64)
        result[order] = before / total[group] * classes
        return result

    key = group * _AGE_CLASSES + quantile_class(stretches.since_renewal, _AGE_CLASSES)
    key = key * _LENGTH_CLASSES + quantile_class(stretches.length, _LENGTH_CLASSES)
    _, first, member = np.unique(key, return_index=True, return_inverse=True)
    size = sum_by(member, count, len(first))
    age, since, length = (
        sum_by(member, count * values, len(first)) / size
        for values in (stretches.age, stretches.since_renewal, stretches.length)
    )
    return Stretches(group[first], age, since, length, size)
