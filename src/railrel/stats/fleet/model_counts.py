"""The failures that each group's chosen model expects in given stretches of its assets' ages."""

from dataclasses import dataclass, fields
from functools import partial

import numpy as np
from scipy import special

from railrel.stats.analysis import Analysis
from railrel.stats.curves import PARAMETER_NAMES, PROCESSES, Parameters, cumulative_hazard
from railrel.stats.fleet.counts import CountMixture
from railrel.stats.fleet.renewal import Gap, renewal_count
from railrel.stats.fleet.runs import is_first, ratio, running_sum, sum_by
from railrel.stats.histories import Flags, Floats, Indices

CONSTANT_MODELS = ("hpp", "exponential")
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
    """Time yet to be lived, by `count` like units each. Sorted by group."""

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
    is_repairable: Flags,
    fails_once: Flags,
    confidence: float,
) -> Prediction:
    """Groups that `fails_once` lose each unit that fails. In others the stretches are all lived."""
    group_count = len(is_repairable)
    units = sum_by(stretches.group, stretches.count, group_count)
    exposure = sum_by(stretches.group, stretches.count * stretches.length, group_count)
    result = _at_constant_rate(analysis, exposure, np.where(fails_once, units, np.inf), confidence)
    for model in sorted(set(PARAMETER_NAMES) - set(CONSTANT_MODELS)):
        groups = np.flatnonzero((analysis.model == model) & (exposure > 0))
        if len(groups):
            rows = stretches.where((analysis.model == model)[stretches.group])
            renews = is_repairable & (model not in PROCESSES)
            moments = partial(
                _moments,
                model,
                rows.where(~renews[rows.group]),
                _in_classes(rows.where(renews[rows.group]), group_count),
                fails_once,
            )
            with np.errstate(all="ignore"):
                mean, variance = moments(analysis.fits[model].parameters)
                limit = np.where(fails_once, units, np.inf)
                error = _log_error(analysis, model, moments, limit)
            result[:, groups] = _with_error(
                *(v[groups] for v in (mean, variance * analysis.dispersion, error, limit)),
                confidence,
            )
    result[:, ~np.isfinite(result[1:]).all(axis=0)] = np.nan
    return Prediction(*result)


def _at_constant_rate(
    analysis: Analysis, exposure: Floats, limit: Floats, confidence: float
) -> Floats:
    """Exact bounds: the rate is gamma, of one failure more for the upper bound than the lower."""
    result = np.full((3, len(exposure)), np.nan)
    groups = np.flatnonzero(np.isin(analysis.model, CONSTANT_MODELS) & (analysis.rate_exposure > 0))
    share = (exposure / analysis.rate_exposure.clip(1e-300))[groups, None]
    shape, limit = analysis.rate_shape[groups, None], limit[groups, None]
    dispersion = analysis.dispersion[groups, None]

    def mixture(shape: Floats) -> CountMixture:
        mean = _failed(shape * share, limit)
        left = 1 - ratio(mean, limit, 0.0)
        variance = dispersion * mean * left + shape * (share * left) ** 2
        return CountMixture(np.ones_like(mean), mean, variance)

    result[0, groups] = np.where(shape[:, 0] > 0, mixture(shape).expected(), np.nan)
    result[1, groups] = mixture(shape).bounds(confidence)[0]
    result[2, groups] = np.minimum(mixture(shape + 1).bounds(confidence)[1], limit[:, 0])
    return result


def _failed(load: Floats, limit: Floats) -> Floats:
    """Of `limit` units with a summed hazard of `load`, how many fail; `load` if there is no limit."""
    return load * special.exprel(-ratio(load, limit, 0.0))


def _load(failed: Floats, limit: Floats) -> Floats:
    share = np.minimum(ratio(failed, limit, 0.0), 1 - 1e-12)
    return failed * ratio(-np.log1p(-share), share, 1.0)


def parameters_of(parameters: Parameters, groups: Indices) -> Parameters:
    return {name: np.asarray(values)[groups] for name, values in parameters.items()}


def _moments(
    model: str, aged: Stretches, renewed: Stretches, fails_once: Flags, parameters: Parameters
) -> tuple[Floats, Floats]:
    """The mean and variance of each group's count, were these the true parameters."""
    own = parameters_of(parameters, aged.group)
    hazard = cumulative_hazard(model, own, aged.age + aged.length)
    hazard -= cumulative_hazard(model, own, aged.age)
    chance = -np.expm1(-np.where(np.isnan(hazard), np.inf, hazard))
    once = fails_once[aged.group]
    means = [np.where(once, chance, hazard)]
    variances = [np.where(once, chance * (1 - chance), hazard)]
    for first in range(0, len(renewed.group), _CLASSES_AT_ONCE):
        rows = slice(first, first + _CLASSES_AT_ONCE)
        gap = Gap.of(model, parameters, renewed.group[rows])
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


def _log_error(
    analysis: Analysis, model: str, moments: "partial[tuple[Floats, Floats]]", limit: Floats
) -> Floats:
    variance = analysis.fits[model].variance_of(
        lambda parameters: np.log(_load(moments(parameters)[0], limit).clip(1e-300))
    )
    return np.minimum(np.sqrt(variance * analysis.dispersion), _LARGEST_LOG_ERROR)


def _with_error(
    mean: Floats, variance: Floats, error: Floats, limit: Floats, confidence: float
) -> Floats:
    """The expected count, and bounds that allow for chance and for the error of the fit."""
    is_known = np.isfinite(mean + variance + error)
    mean, variance, error = (np.where(is_known, v, 0.0)[:, None] for v in (mean, variance, error))
    limit = limit[:, None]
    load = _load(mean, limit) * np.exp(error * _NODES)
    sliced = _failed(load, limit)
    left = 1 - ratio(sliced, limit, 0.0)
    dispersion = ratio(variance, mean * (1 - ratio(mean, limit, 0.0)), 1.0)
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
