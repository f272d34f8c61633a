"""The number of renewals in a stretch of time, for units that may be part-worn at its start.

If G is the distribution of the first failure and S the survival of a whole gap, the expected count
M solves G(t) = integral of S(t - u) dM(u). M is taken as linear between the points of a grid and S
is integrated exactly, which keeps the long-run rate right however coarse the grid.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.stats.curves import PARAMETER_NAMES, Parameters, cumulative_hazard
from railrel.stats.histories import Floats, Indices

_STEPS = 32
# Beyond this many mean gaps, the count's mean and variance grow at their long-run rates.
_SETTLED_AFTER = 6


@dataclass(frozen=True)
class Gap:
    """A distribution of the time between failures. The parameters' last axis has length 1."""

    model: str
    first: Floats
    second: Floats

    @classmethod
    def of(cls, model: str, parameters: Parameters, groups: Indices) -> "Gap":
        names = PARAMETER_NAMES[model]
        return cls(model, *(np.asarray(parameters[name])[groups, None] for name in names))

    def cumulative_hazard(self, time: Floats) -> Floats:
        names = PARAMETER_NAMES[self.model]
        parameters = dict(zip(names, (self.first, self.second), strict=True))
        return cumulative_hazard(self.model, parameters, time)

    def failed_within(self, time: Floats, age: Floats) -> Floats:
        """The chance that a unit of `age` fails within `time`; 1 if it should be long dead."""
        hazard = self.cumulative_hazard(age + time) - self.cumulative_hazard(age)
        return -np.expm1(-np.where(np.isnan(hazard), np.inf, hazard))

    def mean_and_dispersion(self) -> tuple[Floats, Floats]:
        """The mean gap, and its squared coefficient of variation."""
        first, second = self.first, self.second
        if self.model == "weibull":
            once, twice = special.gammaln(1 + 1 / first), special.gammaln(1 + 2 / first)
            return second * np.exp(once), np.expm1(twice - 2 * once)
        if self.model == "gamma":
            return first * second, 1 / first
        if self.model == "lognormal":
            return np.exp(first + second**2 / 2), np.expm1(second**2)
        mean = second * _normal_loss(-first / second)
        return mean, (second / mean) ** 2

    def mean_up_to(self, time: Floats) -> Floats:
        """The integral of the survival function from 0 to `time`."""
        first, second = self.first, self.second
        mean, _ = self.mean_and_dispersion()
        if self.model == "weibull":
            hazard = (time / second) ** first
            return np.where(hazard < 1e-12, time, mean * special.gammainc(1 / first, hazard))
        if self.model == "normal":
            return mean - second * _normal_loss((time - first) / second)
        if self.model == "gamma":
            failed_part = special.gammainc(first + 1, time / second)
        else:
            failed_part = special.ndtr((np.log(time) - first) / second - second)
        return mean * failed_part + time * np.exp(-self.cumulative_hazard(time))


def _normal_loss(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) - z * special.ndtr(-z)


def renewal_count(gap: Gap, age: Floats, length: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of the failures within `length`, of a unit last renewed `age` ago."""
    mean_gap, dispersion = gap.mean_and_dispersion()
    solved = np.minimum(length, _SETTLED_AFTER * mean_gap)
    worn, new = _increments(gap, solved, np.stack([age, np.zeros_like(age)]))
    mean = worn.sum(axis=-1, keepdims=True)
    # E[N (N - 1)] is twice the renewals that follow each renewal, summed.
    following = (np.cumsum(new, axis=-1) - new / 2)[..., ::-1]
    pairs = 2 * (worn * following).sum(axis=-1, keepdims=True)
    fraction = mean % 1
    variance = np.maximum(pairs + mean - mean**2, fraction * (1 - fraction))
    later = (length - solved) / mean_gap
    return mean + later, variance + later * dispersion


def renewal_function(gap: Gap, longest: Floats, row: Indices, time: Floats) -> Floats:
    """A new unit's expected failures by each `time`, under the distribution in its `row`."""
    mean_gap, _ = gap.mean_and_dispersion()
    solved = np.minimum(longest, _SETTLED_AFTER * mean_gap)
    increments = _increments(gap, solved, np.zeros_like(solved))
    within = np.minimum(time, solved[row, 0])
    place = np.nan_to_num(within / solved[row, 0] * _STEPS)
    step = np.minimum(place.astype(np.int64), _STEPS - 1)
    count = np.cumsum(increments, axis=-1)[row, step] - increments[row, step] * (step + 1 - place)
    return count + (time - within) / mean_gap[row, 0]


def _increments(gap: Gap, length: Floats, age: Floats) -> Floats:
    """The expected failures in each step of the grid, along the last axis."""
    step = length / _STEPS
    times = step * np.arange(1, _STEPS + 1)
    mean_survival = np.diff(gap.mean_up_to(times), prepend=0, axis=-1) / step
    first_failure = gap.failed_within(times, age)
    increments = np.zeros_like(first_failure)
    for k in range(_STEPS):
        earlier = np.einsum("...j,...j", increments[..., :k], mean_survival[..., k:0:-1])
        increments[..., k] = (first_failure[..., k] - earlier) / mean_survival[..., 0]
    return increments
