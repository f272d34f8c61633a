"""The number of renewals in a stretch of time, for units that may be part-worn at its start.

If G is the distribution of the first failure and S the survival of a whole gap, the expected count
M solves G(t) = integral of S(t - u) dM(u). M is taken as linear between the points of a grid and S
is integrated exactly, which keeps the long-run rate right however coarse the grid.

`gap` is the distribution of the time between failures. Its parameters' last axis has length 1.
"""

import numpy as np

from railrel.families.base import (
    LifeDistribution,
)
from railrel.stats.histories import Floats, Indices

_STEPS = 32
# Beyond this many mean gaps, the count's mean and variance grow at their long-run rates.
_SETTLED_AFTER = 6


def renewal_count(gap: LifeDistribution, age: Floats, length: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of the failures within `length`, of a unit last renewed `age` ago."""
    mean_gap, dispersion = gap.mean_and_variation()
    solved = _unsettled_part(gap, length)
    worn, new = _increments(gap, solved, np.stack([age, np.zeros_like(age)]))
    mean = worn.sum(axis=-1, keepdims=True)
    # E[N (N - 1)] is twice the renewals that follow each renewal, summed.
    following = (np.cumsum(new, axis=-1) - new / 2)[..., ::-1]
    pairs = 2 * (worn * following).sum(axis=-1, keepdims=True)
    fraction = mean % 1
    variance = np.maximum(pairs + mean - mean**2, fraction * (1 - fraction))
    later = (length - solved) / mean_gap
    return mean + later, variance + later * np.where(later == 0, 0, dispersion)


def renewal_function(gap: LifeDistribution, longest: Floats, row: Indices, time: Floats) -> Floats:
    """A new unit's expected failures by each `time`, under the distribution in its `row`."""
    mean_gap, _ = gap.mean_and_variation()
    solved = _unsettled_part(gap, longest)
    increments = _increments(gap, solved, np.zeros_like(solved))
    within = np.minimum(time, solved[row, 0])
    place = np.nan_to_num(within / solved[row, 0] * _STEPS)
    step = np.minimum(place.astype(np.int64), _STEPS - 1)
    count = np.cumsum(increments, axis=-1)[row, step] - increments[row, step] * (step + 1 - place)
    return count + (time - within) / mean_gap[row, 0]


def _unsettled_part(gap: LifeDistribution, length: Floats) -> Floats:
    """With a tail so long that the third moment is infinite, the count settles too late to use."""
    settled = _SETTLED_AFTER * gap.mean_and_variation()[0]
    return np.where(gap.has_infinite_moment(3), length, np.minimum(length, settled))


def _increments(gap: LifeDistribution, length: Floats, age: Floats) -> Floats:
    """The expected failures in each step of the grid, along the last axis."""
    step = length / _STEPS
    times = step * np.arange(1, _STEPS + 1)
    mean_survival = np.diff(gap.restricted_mean(times), prepend=0, axis=-1) / step
    first_failure = -np.expm1(-gap.hazard_over(age, times))
    increments = np.zeros_like(first_failure)
    for k in range(_STEPS):
        earlier = np.einsum("...j,...j", increments[..., :k], mean_survival[..., k:0:-1])
        increments[..., k] = (first_failure[..., k] - earlier) / mean_survival[..., 0]
    return increments
