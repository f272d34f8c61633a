"""One model fitted to every group, and the figures that follow from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import ParamSpec, TypeVar

import numpy as np

from railrel.families import family_named
from railrel.families.base import Family
from railrel.stats.batches import pick
from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.estimation.newton import maximise
from railrel.stats.histories import Flags, Floats, Indices

Figure = Callable[[Family], Floats]
"""Something that follows from a model's parameters, such as its mean, element by element."""

_DIFFERENCE_STEP = 1e-5

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def nan_marks_missing(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Degenerate groups go through the arithmetic with the rest and come out as NaN, silently."""

    @wraps(function)
    def silenced(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with np.errstate(all="ignore"):
            return function(*arguments, **keywords)

    return silenced


@dataclass(frozen=True)
class Bounded:
    estimate: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Fit:
    """Arrays run over the groups, and hold NaN where the model could not be fitted."""

    model: str
    failures: Floats
    log_likelihood: Floats
    theta: Floats
    """The two working parameters of `families.likelihood`. A constant rate has (ln rate, 0)."""
    root_covariance: Floats
    """The elements 00, 10 and 11 of the Cholesky factor of theta's covariance."""
    centre: Floats
    spread: Floats

    @property
    def family(self) -> type[Family]:
        return family_named(self.model)

    @property
    def is_fitted(self) -> Flags:
        return np.isfinite(self.log_likelihood)

    @cached_property
    @nan_marks_missing
    def aicc(self) -> Floats:
        size = len(self.family.parameter_names)
        room = np.where(self.failures > size + 1, self.failures - size - 1, np.nan)
        return 2 * size - 2 * self.log_likelihood + 2 * size * (size + 1) / room

    @cached_property
    def estimate(self) -> Family:
        return self.model_at(np.zeros((2, 1)))

    @property
    def parameters(self) -> dict[str, Floats]:
        return self.estimate.parameters

    def take(self, groups: Indices) -> "Fit":
        return pick(self, groups)

    def theta_at(self, scores: Floats) -> Floats:
        """Theta moved by two independent standard scores, which broadcast with the groups."""
        first, cross, second = self.root_covariance
        return np.stack(
            [
                self.theta[0] + first * scores[0],
                self.theta[1] + cross * scores[0] + second * scores[1],
            ]
        )

    @nan_marks_missing
    def model_at(self, scores: Floats) -> Family:
        return self.family.from_theta(self.theta_at(scores), self.centre, self.spread)

    @nan_marks_missing
    def variance_of(self, figure: Figure) -> Floats:
        """By the delta method, taking the model as true."""
        variance = np.zeros(len(self.failures))
        for step in _DIFFERENCE_STEP * np.eye(2)[: len(self.family.parameter_names), :, None]:
            change = figure(self.model_at(step)) - figure(self.model_at(-step))
            variance += (change / (2 * _DIFFERENCE_STEP)) ** 2
        return variance

    @nan_marks_missing
    def wald(self, figure: Figure, score: Floats | float, is_signed: bool = False) -> Bounded:
        """Bounds `score` standard errors away: on the logarithm, unless the figure is signed."""
        estimate = figure(self.estimate)
        if is_signed:
            reach = score * np.sqrt(self.variance_of(figure))
            return Bounded(estimate, estimate - reach, estimate + reach)
        estimate = np.where((estimate > 0) & np.isfinite(estimate), estimate, np.nan)
        factor = np.exp(score * np.sqrt(self.variance_of(lambda model: np.log(figure(model)))))
        return Bounded(estimate, estimate / factor, estimate * factor)


def fit_by_newton(likelihood: Likelihood, start: Floats, wanted: Flags) -> Fit:
    theta, terms = maximise(likelihood, start, wanted)
    curve_00, curve_01, curve_11 = -terms[3:]
    first = np.sqrt(curve_11 / (curve_00 * curve_11 - curve_01**2))
    root = np.stack([first, -first * curve_01 / curve_11, curve_11**-0.5])
    is_sound = np.isfinite(root).all(axis=0)
    model = likelihood.family.from_theta(theta, likelihood.centre, likelihood.spread)
    for name, values in model.parameters.items():
        is_sound &= np.isfinite(values if name in model.signed_parameters else np.log(values))
    blank = np.where(is_sound, 0.0, np.nan)
    return Fit(
        model.name,
        likelihood.sample.failures,
        terms[0] + blank,
        theta + blank,
        root + blank,
        likelihood.centre,
        likelihood.spread,
    )


def constant_rate_fit(model: str, failures: Floats, rate: Floats, log_likelihood: Floats) -> Fit:
    blank = np.where((rate > 0) & np.isfinite(rate), 0.0, np.nan)
    theta = np.stack([np.log(rate) + blank, blank])
    root = np.stack([failures**-0.5 + blank, blank, blank])
    return Fit(model, failures, log_likelihood + blank, theta, root, blank, blank + 1)
