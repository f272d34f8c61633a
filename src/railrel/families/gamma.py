"""The gamma distribution."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from railrel.families.base import ShapeAndScale, TwoParameterLife, quietly
from railrel.families.likelihood import HALF_LOG_TWO_PI, Floats, SampleSummary, Terms

_FAR_HAZARD = 600
_SHAPE_STEP = 3e-4
_STIRLING_FROM = 100.0


class Gamma(ShapeAndScale, TwoParameterLife):
    """The density is t^(shape - 1) exp(-t / scale) / (Gamma(shape) scale^shape).

    The mean is shape times scale. In a fit, theta is (ln mean - centre, ln shape).

    >>> life = Gamma(shape=3, scale=200)
    >>> print(f"{life.mean():.0f}, B10 {life.quantile(0.1):.1f}")
    600, B10 220.4
    """

    name = "gamma"
    label = "gamma"
    sufficient_statistics = "mean_and_mean_log"

    @classmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        return cls(shape=np.exp(theta[1]), scale=np.exp(centre + theta[0] - theta[1]))

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        scaled = np.asarray(age, dtype=float) / self.scale
        failed = special.gammainc(self.shape, scaled)
        surviving = special.gammaincc(self.shape, scaled)
        hazard = np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving))
        is_far = (hazard > _FAR_HAZARD) & np.isfinite(scaled)
        if is_far.any():
            return np.where(is_far, -_far_log_survival(self.shape, scaled), hazard)
        return hazard

    @quietly
    def hazard(self, age: ArrayLike) -> Floats:
        scaled = np.asarray(age, dtype=float) / self.scale
        log_density = special.xlogy(self.shape - 1, scaled) - scaled - special.gammaln(self.shape)
        return np.exp(log_density + self.cumulative_hazard(age)) / self.scale

    def quantile(self, share: float) -> Floats:
        return self.scale * special.gammaincinv(self.shape, share)

    def mean(self) -> Floats:
        return self.scale * self.shape

    def mean_and_variation(self) -> tuple[Floats, Floats]:
        return self.mean(), 1 / self.shape

    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        below, above = gamma_shares(self.shape + 1, time / self.scale)
        return self.mean() * below, self.mean() * above

    @classmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        """Of a group's failures together: u is their mean, and the mean of exp(u) is 1."""
        shape, excess = np.exp(theta[1]), np.expm1(-theta[0])
        fit = shape * (u - theta[0] - excess)
        value = fit + _stirling_rest(shape)
        if not derivatives:
            return [value]
        # The closed forms cancel to noise for a large shape.
        is_large = shape > _STIRLING_FROM
        rest_slope = np.where(
            is_large, 0.5 + 1 / (12 * shape), shape * (theta[1] - special.digamma(shape))
        )
        rest_curve = np.where(
            is_large, -1 / (12 * shape), rest_slope + shape - shape**2 * special.zeta(2, shape)
        )
        by_mean = shape * excess
        return [value, by_mean, fit + rest_slope, -shape - by_mean, by_mean, fit + rest_curve]

    @classmethod
    def survival_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        shape, ratio = np.exp(theta[1]), np.exp(u - theta[0])
        value = _log_survival(shape, shape * ratio)
        if not derivatives:
            return [value]
        # SciPy has no derivative of the incomplete gamma function by its shape.
        above, below = (
            _log_survival(moved, moved * ratio)
            for moved in (shape * np.exp(_SHAPE_STEP), shape * np.exp(-_SHAPE_STEP))
        )
        by_shape = (above - below) / (2 * _SHAPE_STEP)
        fit = shape * (u - theta[0] - ratio + 1)
        by_mean = np.exp(fit + _stirling_rest(shape) - value)
        return [
            value,
            by_mean,
            by_shape,
            by_mean * (shape * (ratio - 1) - by_mean),
            by_mean * (fit + shape * (theta[1] - special.digamma(shape)) - by_shape),
            (above - 2 * value + below) / _SHAPE_STEP**2,
        ]

    @classmethod
    def first_theta(cls, sample: SampleSummary) -> Floats:
        """Through the middle failure, with the Weibull's lower tail or its variance."""
        shape = sample.weibull_shape ** (1 + 0.7 * sample.failed_share)
        middle = np.log(special.gammaincinv(shape, sample.failed_share / 2) / shape)
        return np.stack([sample.mean_log_time - middle - sample.centre, np.log(shape)])


def gamma_shares(shape: Floats, x: Floats) -> tuple[Floats, Floats]:
    """The shares of a gamma distribution of scale 1 that lie below and above x."""
    below = special.gammainc(shape, x)
    # The complement is slow to compute, and needed only where subtraction would lose digits.
    return below, 1 - below if below.max() < 0.99 else special.gammaincc(shape, x)


def _stirling_rest(shape: Floats) -> Floats:
    """k ln k - k - ln Gamma(k)."""
    series = 0.5 * np.log(shape) - HALF_LOG_TWO_PI - 1 / (12 * shape) + 1 / (360 * shape**3)
    exact = shape * (np.log(shape) - 1) - special.gammaln(shape)
    return np.where(shape > _STIRLING_FROM, series, exact)


def _log_survival(shape: Floats, x: Floats) -> Floats:
    # The lower function is the more exact one early on, and many times faster there.
    is_early = x < shape + 1.1
    value = np.empty_like(x)
    value[is_early] = np.log1p(-special.gammainc(shape[is_early], x[is_early]))
    value[~is_early] = np.log(special.gammaincc(shape[~is_early], x[~is_early]))
    is_far = (value < -_FAR_HAZARD) & ~is_early
    if is_far.any():
        value[is_far] = _far_log_survival(shape[is_far], x[is_far])
    return value


def _far_log_survival(k: Floats, x: Floats) -> Floats:
    """By a continued fraction, where the survival itself would underflow."""
    fraction = x + 1 - k + (k - 1) / (x + 3 - k + 2 * (k - 2) / (x + 5 - k))
    return k * np.log(x) - x - special.gammaln(k) - np.log(fraction)
