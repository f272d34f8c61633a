"""The log-logistic distribution."""

import math
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from railrel.families.base import Paper, ShapeAndScale, TwoParameterLife, quietly
from railrel.families.likelihood import (
    Floats,
    SampleSummary,
    Terms,
    location_and_scale,
    location_scale_terms,
)

_NEAR_ONE = 1e-6


class LogLogistic(ShapeAndScale, TwoParameterLife):
    """R(t) = 1 / (1 + (t / scale)^shape). The scale is the median.

    With a shape above 1 the hazard rises and then falls, and the mean is scale b / sin(b), where
    b = pi / shape. The mean is infinite up to a shape of 1, and the variance up to 2.

    >>> life = LogLogistic(shape=[2, 1], scale=1000)
    >>> print(life.mean().round(1), life.quantile(0.1).round(1))
    [1570.8    inf] [333.3 111.1]
    """

    name = "log_logistic"
    label = "log-logistic"
    is_candidate = False
    paper = Paper(label, lambda share: math.log(share / (1 - share)))

    @classmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        mu, sigma = location_and_scale(theta, centre, spread)
        return cls(shape=1 / sigma, scale=np.exp(mu))

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return np.logaddexp(0, self._log_odds(age))

    @quietly
    def hazard(self, age: ArrayLike) -> Floats:
        scaled = np.asarray(age, dtype=float) / self.scale
        return self.shape / self.scale / (scaled ** (1 - self.shape) + scaled)

    def quantile(self, share: float) -> Floats:
        return self.scale * (share / (1 - share)) ** (1 / self.shape)

    def has_infinite_moment(self, order: int) -> np.ndarray:
        return self.shape <= order

    @quietly
    def mean(self) -> Floats:
        return np.where(self.shape <= 1, np.inf, self.scale / np.sinc(1 / self.shape))

    @quietly
    def mean_and_variation(self) -> tuple[Floats, Floats]:
        angle = np.pi / self.shape
        return self.mean(), np.where(self.shape <= 2, np.inf, np.tan(angle) / angle - 1)

    @quietly
    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        survival, power = special.expit(-self._log_odds(time)), 1 / self.shape
        # Each share from the smaller of R and 1 - R, which has the more digits.
        share_above = np.where(
            survival < 0.5,
            special.betainc(1 - power, 1 + power, survival),
            1 - special.betainc(1 + power, 1 - power, special.expit(self._log_odds(time))),
        )
        below = np.maximum(self.restricted_mean(time) - time * survival, 0)
        return below, np.where(self.shape <= 1, np.inf, self.mean() * share_above)

    @quietly
    def restricted_mean(self, time: Floats) -> Floats:
        """t 2F1(1, 1 / shape; 1 + 1 / shape; -odds), which holds for an infinite mean too."""
        log_odds, power = self._log_odds(time), 1 / self.shape
        late = self.mean() * special.betaincc(1 - power, power, special.expit(-log_odds))
        # SciPy's 2F1 loses its digits far out, where 1 / shape is nearly a whole number.
        whole = np.maximum(np.round(power), 1)
        power = np.where(np.abs(power - whole) < _NEAR_ONE, whole + _NEAR_ONE, power)
        series = time * special.hyp2f1(1, power, 1 + power, -np.exp(log_odds))
        return np.where((self.shape > 1) & (log_odds > 0), late, series)

    @classmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_density, theta, u, derivatives, is_density=True)

    @classmethod
    def survival_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_survival, theta, u, derivatives, is_density=False)

    @classmethod
    def first_theta(cls, sample: SampleSummary) -> Floats:
        """Through the middle failure, with the shape that the spread suggests."""
        level = -special.logit(sample.failed_share / 2)
        return np.stack([level, np.full_like(level, np.log(np.pi / np.sqrt(3)))])

    def _log_odds(self, age: ArrayLike) -> Floats:
        return self.shape * np.log(np.asarray(age, dtype=float) / self.scale)


def _log_density(z: Floats, derivatives: bool) -> Terms:
    """z + 2 ln R."""
    value, *slopes = _log_survival(z, derivatives)
    return [z + 2 * value, *([1 + 2 * slopes[0], 2 * slopes[1]] if derivatives else [])]


def _log_survival(z: Floats, derivatives: bool) -> Terms:
    value = -np.logaddexp(0, z)
    if not derivatives:
        return [value]
    failed = special.expit(z)
    return [value, -failed, -failed * special.expit(-z)]
