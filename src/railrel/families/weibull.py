"""The Weibull distribution and the power-law process, which share one hazard.

SciPy is imported only where it is needed, as `railrel solve` must solve a Weibull without it.
"""

import math
from collections.abc import Callable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from railrel.families.base import (
    ShapeAndScale,
    Trend,
    TwoParameterFamily,
    TwoParameterLife,
    quietly,
)
from railrel.families.likelihood import (
    Floats,
    SampleSummary,
    Terms,
    location_and_scale,
    location_scale_terms,
)

_log_gamma = np.vectorize(math.lgamma, otypes=[float])


class PowerHazard(ShapeAndScale, TwoParameterFamily):
    """H(t) = (t / scale)^shape, which is exp(z) in the standard variate of ln t."""

    @classmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        mu, sigma = location_and_scale(theta, centre, spread)
        return cls(shape=1 / sigma, scale=np.exp(mu))

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return (np.asarray(age, dtype=float) / self.scale) ** self.shape

    @quietly
    def hazard(self, age: ArrayLike) -> Floats:
        scaled = np.asarray(age, dtype=float) / self.scale
        return self.shape / self.scale * scaled ** (self.shape - 1)

    @quietly
    def mission_hazard(self, age: float, elapsed: Floats) -> Floats:
        before = self.cumulative_hazard(age)
        if not np.all(before > 0):
            return super().mission_hazard(age, elapsed)
        # H(age) times its relative growth, as a subtraction would lose the digits.
        return np.where(elapsed > 0, before * np.expm1(self.shape * np.log1p(elapsed / age)), 0)

    @classmethod
    def survival_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_survival, theta, u, derivatives, is_density=False)


class Weibull(PowerHazard, TwoParameterLife):
    """R(t) = exp(-(t / scale)^shape), with the mean scale Gamma(1 + 1 / shape).

    A shape above 1 is wear, and one below 1 is early failure.

    >>> life = Weibull(shape=2, scale=1000)
    >>> print(f"{life.mean():.1f}, B10 {life.quantile(0.1):.1f}")
    886.2, B10 324.6
    """

    name = "weibull"
    label = "Weibull"

    def quantile(self, share: float) -> Floats:
        return self.scale * (-np.log1p(-share)) ** (1 / self.shape)

    @quietly
    def mean(self) -> Floats:
        from scipy import special

        return self.scale * special.gamma(1 + 1 / self.shape)

    @quietly
    def mean_for_systems(self) -> Floats:
        return self.scale * np.exp(_log_gamma(1 + 1 / self.shape))

    def mean_and_variation(self) -> tuple[Floats, Floats]:
        from scipy import special

        # In logarithms, as the second moment of a small shape overflows.
        once, twice = special.gammaln(1 + 1 / self.shape), special.gammaln(1 + 2 / self.shape)
        return self.scale * np.exp(once), np.expm1(twice - 2 * once)

    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        from railrel.families.gamma import gamma_shares

        below, above = gamma_shares(1 + 1 / self.shape, self.cumulative_hazard(time))
        return self.mean() * below, self.mean() * above

    def restricted_mean(self, time: Floats) -> Floats:
        from scipy import special

        mean, hazard = self.mean_and_variation()[0], self.cumulative_hazard(time)
        return np.where(hazard < 1e-12, time, mean * special.gammainc(1 / self.shape, hazard))

    @classmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_density, theta, u, derivatives, is_density=True)

    @classmethod
    def first_theta(cls, sample: SampleSummary) -> Floats:
        """The shape that the spread suggests, and the best scale for it."""
        steepness = np.pi / np.sqrt(6)
        level = np.log(sample.total(lambda u: np.exp(steepness * u)) / sample.failures)
        return np.stack([level, np.full_like(level, np.log(steepness))])


class PowerLaw(PowerHazard, Trend):
    """The Crow-AMSAA process: (t / scale)^shape failures are expected by age t.

    The rate rises if the shape is above 1. Ages must count from when the asset was new.

    >>> process = PowerLaw(shape=2, scale=1000)
    >>> print(process.cumulative_hazard(2000), process.mtbf(2000))
    4.0 250.0
    """

    name = "power_law"
    label = "power law"

    def is_rising(self) -> np.ndarray:
        return self.shape > 1

    def intensified(self, log_factor: Floats) -> Self:
        return type(self)(shape=self.shape, scale=self.scale * np.exp(-log_factor / self.shape))

    @classmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_hazard, theta, u, derivatives, is_density=True)

    @classmethod
    def first_theta(cls, lean: Floats, excess: Callable[[Floats], Floats]) -> Floats:
        """The shape that would be right for one asset, and the best level for it."""
        theta = np.zeros((2, len(lean)))
        theta[0] = excess(theta)
        return theta


def _log_density(z: Floats, derivatives: bool) -> Terms:
    hazard = np.exp(z)
    return [z - hazard, 1 - hazard, -hazard] if derivatives else [z - hazard]


def _log_survival(z: Floats, derivatives: bool) -> Terms:
    return [-np.exp(z)] * 3


def _log_hazard(z: Floats, derivatives: bool) -> Terms:
    return [z, np.ones_like(z), np.zeros_like(z)]
