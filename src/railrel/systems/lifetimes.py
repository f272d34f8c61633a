"""The remaining life of an item: of known age, or in service at an age that nobody knows.

A normal life is cut off at 0, so that a new item works. SciPy is imported only where needed.
"""

import math

import numpy as np

from railrel.stats import curves
from railrel.stats.curves import Parameters
from railrel.systems.model import Array

_log_gamma = np.vectorize(math.lgamma, otypes=[float])


def _values(family: str, parameters: Parameters) -> list[Array]:
    return [np.asarray(parameters[name], dtype=float) for name in curves.PARAMETER_NAMES[family]]


def hazard_since(family: str, parameters: Parameters, age: float, elapsed: Array) -> Array:
    """H(age + elapsed) - H(age), without the subtraction where there is a way around it."""
    with np.errstate(over="ignore", invalid="ignore"):
        if family == "log_linear":
            intercept, slope = _values(family, parameters)
            moved = {"intercept": intercept + slope * age, "slope": slope}
            return curves.cumulative_hazard(family, moved, elapsed)
        before = curves.cumulative_hazard(family, parameters, age)
        if family in ("power_law", "weibull") and age > 0:
            gathered = before * np.expm1(_values(family, parameters)[0] * np.log1p(elapsed / age))
            if np.all(before > 0):
                return np.where(elapsed > 0, gathered, 0)
        gathered = curves.cumulative_hazard(family, parameters, age + elapsed) - before
    return np.where(elapsed > 0, np.nan_to_num(gathered, nan=np.inf), 0)


def mean(family: str, parameters: Parameters) -> Array:
    if family == "exponential":
        return 1 / _values(family, parameters)[0]
    if family == "weibull":
        shape, scale = _values(family, parameters)
        with np.errstate(over="ignore"):
            return scale * np.exp(_log_gamma(1 + 1 / shape))
    return _partial_means(family, parameters, np.zeros(1))[1]


def in_service_hazard(family: str, parameters: Parameters, times: Array) -> tuple[Array, Array]:
    """Cumulative and current hazard of R(t) = (integral of the survival from t on) / mean life."""
    survival = np.exp(-hazard_since(family, parameters, 0.0, times))
    below, above = _partial_means(family, parameters, times)
    spent = below + times * survival
    left = np.maximum(above - times * survival, 0)
    life = below + above
    with np.errstate(divide="ignore", invalid="ignore"):
        cumulative = np.where(spent < left, -np.log1p(-spent / life), -np.log(left / life))
        return cumulative, survival / left


def _partial_means(family: str, parameters: Parameters, times: Array) -> tuple[Array, Array]:
    """The parts of the mean life that come from lives below and above each time."""
    from scipy import special

    first, second = _values(family, parameters)
    with np.errstate(divide="ignore", over="ignore"):
        if family == "normal":
            start, end = -first / second, (times - first) / second
            densities = [np.exp(-0.5 * z**2) / np.sqrt(2 * np.pi) for z in (start, end)]
            below = first * (special.ndtr(end) - special.ndtr(start))
            below = np.maximum(below + second * (densities[0] - densities[1]), 0)
            above = first * special.ndtr(-end) + second * densities[1]
            return below / special.ndtr(-start), above / special.ndtr(-start)
        if family == "lognormal":
            life = np.exp(first + second**2 / 2)
            score = (np.log(times) - first) / second - second
            return life * special.ndtr(score), life * special.ndtr(-score)
        if family == "gamma":
            life, order, scaled = first * second, first + 1, times / second
        else:
            order = 1 + 1 / first
            life, scaled = second * special.gamma(order), (times / second) ** first
    share = special.gammainc(order, scaled)
    # The complement is slow to compute, and needed only where subtraction would lose digits.
    rest = 1 - share if share.max() < 0.99 else special.gammaincc(order, scaled)
    return life * share, life * rest
