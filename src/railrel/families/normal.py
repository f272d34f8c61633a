"""The normal and lognormal distributions."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from railrel.families.base import Paper, TwoParameterLife, quietly
from railrel.families.likelihood import (
    HALF_LOG_TWO_PI,
    Floats,
    SampleSummary,
    Terms,
    location_and_scale,
    location_scale_terms,
)

_OF_THE_LOGARITHM = "it describes the natural logarithm of the life"


def _normal_score(share: float) -> float:
    return float(special.ndtri(share))


class _Gaussian(TwoParameterLife):
    """The life, or its logarithm, is normal with mean `mu` and standard deviation `sigma`."""

    parameter_names = ("mu", "sigma")
    signed_parameters = ("mu",)
    sufficient_statistics = "mean_and_variance"
    mu: Floats
    sigma: Floats

    @classmethod
    def from_theta(cls, theta: Floats, centre: Floats, spread: Floats) -> Self:
        mu, sigma = location_and_scale(theta, centre, spread)
        return cls(mu=mu, sigma=sigma)

    @classmethod
    def failure_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_density, theta, u, derivatives, is_density=True)

    @classmethod
    def survival_terms(cls, theta: Floats, u: Floats, derivatives: bool) -> Terms:
        return location_scale_terms(_log_survival, theta, u, derivatives, is_density=False)

    @classmethod
    def first_theta(cls, sample: SampleSummary) -> Floats:
        """Through the middle failure, with the sample's spread."""
        return np.stack([-special.ndtri(sample.failed_share / 2), np.zeros(len(sample.failures))])


class Lognormal(_Gaussian):
    """R(t) = Phi((mu - ln t) / sigma), with the mean exp(mu + sigma^2 / 2).

    >>> life = Lognormal(mu=math.log(1000), sigma=1)
    >>> print(f"median {life.quantile(0.5):.0f}, mean {life.mean():.0f}")
    median 1000, mean 1649
    """

    name = "lognormal"
    label = "lognormal"
    # Beyond these, the mean and the deviation of the life itself were given by mistake.
    parameter_limits: ClassVar = {"mu": (50, _OF_THE_LOGARITHM), "sigma": (20, _OF_THE_LOGARITHM)}
    paper = Paper(label, _normal_score)

    @classmethod
    def rescaled(cls, parameters: Mapping[str, Any], pace: float) -> dict[str, Any]:
        return {"mu": parameters["mu"] - math.log(pace), "sigma": parameters["sigma"]}

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return -special.log_ndtr((self.mu - np.log(age)) / self.sigma)

    @quietly
    def hazard(self, age: ArrayLike) -> Floats:
        age = np.asarray(age, dtype=float)
        log_density = -0.5 * ((np.log(age) - self.mu) / self.sigma) ** 2 - np.log(age)
        log_density = np.where(age > 0, log_density - HALF_LOG_TWO_PI, -np.inf)
        return np.exp(log_density + self.cumulative_hazard(age)) / self.sigma

    def quantile(self, share: float) -> Floats:
        return np.exp(self.mu + special.ndtri(share) * self.sigma)

    @quietly
    def mean(self) -> Floats:
        return np.exp(self.mu + self.sigma**2 / 2)

    def mean_and_variation(self) -> tuple[Floats, Floats]:
        return self.mean(), np.expm1(self.sigma**2)

    @quietly
    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        score = (np.log(time) - self.mu) / self.sigma - self.sigma
        return self.mean() * special.ndtr(score), self.mean() * special.ndtr(-score)


class Normal(_Gaussian):
    """R(t) = Phi((mu - t) / sigma).

    Some of a normal lies below zero, where no life does. So the mean is that of the lives above
    zero, mu + sigma phi(mu / sigma) / Phi(mu / sigma), as a mission starts with a working unit.

    >>> print(f"{Normal(mu=100, sigma=43).mean():.2f}")
    101.16
    """

    name = "normal"
    label = "normal"
    is_fitted_on_log_time = False
    paper = Paper(label, _normal_score, has_log_time=False)

    @classmethod
    def rescaled(cls, parameters: Mapping[str, Any], pace: float) -> dict[str, Any]:
        return {"mu": parameters["mu"] / pace, "sigma": parameters["sigma"] / pace}

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        return -special.log_ndtr((self.mu - np.asarray(age, dtype=float)) / self.sigma)

    @quietly
    def hazard(self, age: ArrayLike) -> Floats:
        score = (np.asarray(age, dtype=float) - self.mu) / self.sigma
        return np.exp(-0.5 * score**2 - HALF_LOG_TWO_PI + self.cumulative_hazard(age)) / self.sigma

    def quantile(self, share: float) -> Floats:
        return self.mu + special.ndtri(share) * self.sigma

    @quietly
    def mean(self) -> Floats:
        return self.mu + self.sigma * self._lift()

    def mean_and_variation(self) -> tuple[Floats, Floats]:
        mean = self.mean()
        return mean, (self.sigma / mean) ** 2 * (1 - self._lift() * mean / self.sigma)

    @quietly
    def partial_means(self, time: Floats) -> tuple[Floats, Floats]:
        start, end = -self.mu / self.sigma, (time - self.mu) / self.sigma
        densities = [np.exp(-0.5 * z**2) / np.sqrt(2 * np.pi) for z in (start, end)]
        below = self.mu * (special.ndtr(end) - special.ndtr(start))
        below = np.maximum(below + self.sigma * (densities[0] - densities[1]), 0)
        above = self.mu * special.ndtr(-end) + self.sigma * densities[1]
        return below / special.ndtr(-start), above / special.ndtr(-start)

    def _lift(self) -> Floats:
        """phi / Phi at mu / sigma, in a form that holds however much lies below zero."""
        return np.sqrt(2 / np.pi) / special.erfcx(-self.mu / self.sigma / np.sqrt(2))


def _log_density(z: Floats, derivatives: bool) -> Terms:
    return [-0.5 * z * z - HALF_LOG_TWO_PI, -z, np.full_like(z, -1.0)]


def _log_survival(z: Floats, derivatives: bool) -> Terms:
    value = special.log_ndtr(-z)
    if not derivatives:
        return [value]
    hazard = np.exp(-0.5 * z * z - HALF_LOG_TWO_PI - value)
    return [value, -hazard, hazard * (z - hazard)]
