"""The two models with a constant failure rate: one of repairable assets and one of lives."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from railrel.families.base import Family, LifeDistribution, Process, quietly
from railrel.families.likelihood import Floats


class ConstantRate(Family):
    """H(t) = rate t. Theta is (ln rate, 0)."""

    parameter_names = ("rate",)
    has_constant_rate = True
    rate: Floats

    @classmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        return cls(rate=np.exp(theta[0]))

    @classmethod
    def rescaled(cls, parameters: Mapping[str, Any], pace: float) -> dict[str, Any]:
        return {"rate": parameters["rate"] * pace}

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return self.rate * np.asarray(age, dtype=float)

    def hazard(self, age: ArrayLike) -> Floats:
        return self.rate * np.ones_like(age, dtype=float)

    def intensified(self, log_factor: Floats) -> Self:
        return type(self)(rate=self.rate * np.exp(log_factor))

    @quietly
    def quantile(self, share: float) -> Floats:
        return -np.log1p(-share) / self.rate


class HomogeneousPoisson(ConstantRate, Process):
    """Failures come at random, and rate t of them are expected by age t.

    >>> print(HomogeneousPoisson(rate=0.002).cumulative_hazard(1500))
    3.0
    """

    name = "hpp"
    label = "constant rate"


class Exponential(ConstantRate, LifeDistribution):
    """A life without wear: R(t) = exp(-rate t), with the mean 1 / rate.

    >>> print(Exponential(rate=0.002).mean())
    500.0
    """

    name = "exponential"
    label = "exponential"

    @quietly
    def mean(self) -> Floats:
        return 1 / self.rate

    def mean_and_variation(self) -> tuple[Floats, Floats]:
        return self.mean(), np.ones_like(self.rate)

    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        above = (time + self.mean()) * np.exp(-self.rate * time)
        return self.mean() - above, above
