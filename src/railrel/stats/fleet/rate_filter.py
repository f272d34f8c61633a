"""A filter that follows a failure rate from period to period.

The count of each period is taken as Poisson with

    log(rate) = level + slope * trend(time) + noise,

where the level is a random walk. An account of the log is one kind of trend
with one size of drift and of noise. Each is run as a dynamic Poisson model (West, Harrison and
Migon) and weighted by how well it predicted each period from those before it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np
from scipy import special

from railrel.stats.fleet.periods import PERIODS
from railrel.stats.histories import Flags, Floats, Indices

FLAT, LOG_LINEAR, POWER_LAW, BATHTUB = range(4)
STEADY_DRIFT = 0.05
"""A trend goes only with a drift up to this."""
_LEVEL_VARIANCE = 2.0


@dataclass(frozen=True)
class Accounts:
    trend: Indices
    drift: Floats
    """The standard deviation of the log rate's drift over the whole log."""
    noise: Floats
    """That of its departure in one period."""
    log_prior: Floats

    @classmethod
    def of(
        cls,
        trends: Mapping[int, float],
        drifts: Mapping[float, float],
        noises: Mapping[float, float],
    ) -> Self:
        """Each choice is given with its prior weight."""
        rows = [
            (trend, drift, noise, np.log(trends[trend] * drifts[drift] * noises[noise]))
            for trend, drift, noise in product(trends, drifts, noises)
            if trend == FLAT or drift <= STEADY_DRIFT
        ]
        return cls(*(np.array(column) for column in zip(*rows, strict=True)))

    @classmethod
    def joined(cls, *parts: "Accounts") -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def shapes(self, time: Floats) -> Floats:
        """Each account's trend at a time from 0 to 1, scaled so that a slope of 1 is strong."""
        time = np.maximum(time, 0.1 / PERIODS)
        shapes = [np.zeros_like(time), 2 * time - 1, np.log(time) + 1, (2 * time - 1) ** 2]
        return np.stack(shapes, axis=-1)[..., self.trend]

    def first_belief(self, group_count: int) -> "Belief":
        """Before any period, of a rate that is measured against its own mean."""
        zeros = np.zeros((group_count, len(self.trend)))
        return Belief(zeros, zeros, zeros + _LEVEL_VARIANCE, zeros, zeros + 1)


@dataclass(frozen=True)
class Belief:
    """The means and covariance of level and slope: one row a group, one column an account."""

    level: Floats
    slope: Floats
    level_variance: Floats
    covariance: Floats
    slope_variance: Floats

    def log_rate(self, trend: Floats) -> tuple[Floats, Floats]:
        """Its mean and variance."""
        variance = self.level_variance + trend * (2 * self.covariance + trend * self.slope_variance)
        return self.level + self.slope * trend, variance

    def loosened(self, variance: Floats | float) -> "Belief":
        return replace(self, level_variance=self.level_variance + variance)

    def after(
        self, failures: Floats, expected: Floats, trend: Floats, noise: Floats | float = 0.0
    ) -> "Belief":
        """After one period's count, by the gamma distribution with this belief's moments."""
        mean, variance = self.log_rate(trend)
        variance = variance + noise**2
        load = expected * np.exp(mean) * variance
        shift = (np.log1p(failures * variance) - np.log1p(load)) / variance
        gain = failures / (1 + failures * variance)
        of_level = self.level_variance + trend * self.covariance
        of_slope = self.covariance + trend * self.slope_variance
        return Belief(
            self.level + of_level * shift,
            self.slope + of_slope * shift,
            self.level_variance - of_level**2 * gain,
            self.covariance - of_level * of_slope * gain,
            self.slope_variance - of_slope**2 * gain,
        )

    def merged(self, other: "Belief", share: Floats) -> "Belief":
        """With the moments of a mixture in which `other` has this share."""
        level, slope = other.level - self.level, other.slope - self.slope

        def mixed(own: Floats, others: Floats, apart: Floats) -> Floats:
            return own + share * (others - own + (1 - share) * apart)

        return Belief(
            self.level + share * level,
            self.slope + share * slope,
            mixed(self.level_variance, other.level_variance, level**2),
            mixed(self.covariance, other.covariance, level * slope),
            mixed(self.slope_variance, other.slope_variance, slope**2),
        )

    def or_else(self, is_kept: Flags, other: "Belief") -> "Belief":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Belief(*(np.where(is_kept, own, others) for own, others in pairs))


def log_chance(failures: Floats, shape: Floats, load: Floats) -> Floats:
    """Of a negative binomial count with the mean shape * load, less what all accounts share."""
    score = -(shape + failures) * np.log1p(load)
    # The rest is slow, and 0 for a group without a failure.
    rows = np.flatnonzero(failures)
    count, shape = failures[rows], shape[rows]
    ways = special.gammaln(shape + count) - special.gammaln(shape)
    score[rows] = ways + (special.xlogy(count, load[rows]) + score[rows])
    return score
