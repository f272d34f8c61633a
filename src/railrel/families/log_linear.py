"""The log-linear process."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from railrel.families.base import Trend, quietly
from railrel.families.likelihood import Floats, Terms


class LogLinear(Trend):
    """Cox and Lewis's process: the intensity at age t is exp(intercept + slope t).

    It needs no true age 0, so it suits a calendar. In a fit, the intensity in u is
    exp(theta[0] + theta[1] u).

    >>> process = LogLinear(intercept=math.log(0.01), slope=math.log(2) / 1000)
    >>> print(f"{process.mtbf(0):.0f}, then {process.mtbf(1000):.0f}")
    100, then 50
    """

    name = "log_linear"
    label = "log-linear"
    parameter_names = signed_parameters = ("intercept", "slope")
    is_fitted_on_log_time = False
    intercept: Floats
    slope: Floats

    @classmethod
    def in_a_sentence(cls) -> str:
        return "log-linear model"

    @classmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        slope = theta[1] / spread
        return cls(intercept=theta[0] - np.log(spread) - slope * centre, slope=slope)

    @classmethod
    def rescaled(cls, parameters: Mapping[str, Any], pace: float) -> dict[str, Any]:
        intercept = parameters["intercept"] + math.log(pace)
        return {"intercept": intercept, "slope": parameters["slope"] * pace}

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        age = np.asarray(age, dtype=float)
        growth = np.abs(self.slope * age)
        mean_share = np.where(growth == 0, 1.0, -np.expm1(-growth) / growth)
        return np.exp(self.intercept + np.maximum(self.slope * age, 0)) * age * mean_share

    @quietly
    def hazard(self, age: ArrayLike) -> Floats:
        return np.exp(self.intercept + self.slope * np.asarray(age, dtype=float))

    @quietly
    def hazard_over(self, age: Floats | float, length: Floats) -> Floats:
        # Under a falling intensity, the difference would be lost in the rounding of H(age).
        return self.intensified(self.slope * age).cumulative_hazard(length)

    def is_rising(self) -> np.ndarray:
        return self.slope > 0

    def intensified(self, log_factor: Floats) -> Self:
        return type(self)(intercept=self.intercept + log_factor, slope=self.slope)

    @classmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        value = theta[0] + theta[1] * u
        return [value, np.ones_like(u), u, *[np.zeros_like(u)] * 3] if derivatives else [value]

    @classmethod
    def survival_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        """Counted from u = 0, as only the differences between a window's ends matter."""
        from scipy import special

        x = theta[1] * u
        level, mean = -np.exp(theta[0]) * u, special.exprel(x)
        value = level * mean
        if not derivatives:
            return [value]
        # The integrals of s exp(x s) and s^2 exp(x s) over (0, 1).
        is_small, growth = np.abs(x) < 0.01, np.exp(x)
        first = np.where(is_small, 1 / 2 + x * (1 / 3 + x * (1 / 8 + x / 30)), (growth - mean) / x)
        second = np.where(is_small, 1 / 3 + x * (1 / 4 + x / 10), (growth - 2 * first) / x)
        by_slope = level * u * first
        return [value, value, by_slope, value, by_slope, level * u * u * second]

    @classmethod
    def first_theta(cls, lean: Floats, excess: Callable[[Floats], Floats]) -> Floats:
        """A slope that would be nearly right for one asset, and the best level for it."""
        theta = np.stack([np.zeros_like(lean), lean])
        theta[0] = -excess(theta)
        return theta
