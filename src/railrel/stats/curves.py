"""Hazards of the failure models, by the model and parameter names of the result tables.

Parameters and ages broadcast. For a Poisson process the cumulative hazard is the expected count.
SciPy is imported where needed, as `railrel solve` must start without it.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

Parameters = Mapping[str, ArrayLike]

PARAMETER_NAMES: dict[str, tuple[str, ...]] = {
    "hpp": ("rate",),
    "power_law": ("shape", "scale"),
    "log_linear": ("intercept", "slope"),
    "exponential": ("rate",),
    "weibull": ("shape", "scale"),
    "gamma": ("shape", "scale"),
    "lognormal": ("mu", "sigma"),
    "normal": ("mu", "sigma"),
}
PROCESSES = ("hpp", "power_law", "log_linear")
DISTRIBUTIONS = ("exponential", "weibull", "lognormal", "gamma", "normal")


def _unpack(model: str, parameters: Parameters) -> list[NDArray[np.float64]]:
    return [np.asarray(parameters[name], dtype=float) for name in PARAMETER_NAMES[model]]


def cumulative_hazard(model: str, parameters: Parameters, age: ArrayLike) -> NDArray[np.float64]:
    """H(age), which is -ln(survival) for a distribution. The normal's is above 0 at age 0."""
    age = np.asarray(age, dtype=float)
    values = _unpack(model, parameters)
    if len(values) == 1:
        return values[0] * age
    first, second = values
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        if model in ("power_law", "weibull"):
            return (age / second) ** first
        if model == "log_linear":
            growth = np.abs(second * age)
            mean_share = np.where(growth == 0, 1.0, -np.expm1(-growth) / growth)
            return np.exp(first + np.maximum(second * age, 0)) * age * mean_share
        from scipy import special

        if model == "gamma":
            failed = special.gammainc(first, age / second)
            surviving = special.gammaincc(first, age / second)
            return np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving))
        position = np.log(age) if model == "lognormal" else age
        return -special.log_ndtr((first - position) / second)


def hazard(model: str, parameters: Parameters, age: ArrayLike) -> NDArray[np.float64]:
    """h(age): a distribution's hazard rate, or a Poisson process's intensity."""
    age = np.asarray(age, dtype=float)
    values = _unpack(model, parameters)
    if len(values) == 1:
        return values[0] * np.ones_like(age)
    first, second = values
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        if model in ("power_law", "weibull"):
            return first / second * (age / second) ** (first - 1)
        if model == "log_linear":
            return np.exp(first + second * age)
        from scipy import special

        if model == "gamma":
            scaled = age / second
            log_density = special.xlogy(first - 1, scaled) - scaled - special.gammaln(first)
        elif model == "lognormal":
            log_density = -0.5 * ((np.log(age) - first) / second) ** 2 - np.log(age)
            log_density = np.where(age > 0, log_density - 0.5 * np.log(2 * np.pi), -np.inf)
        else:
            log_density = -0.5 * ((age - first) / second) ** 2 - 0.5 * np.log(2 * np.pi)
        return np.exp(log_density + cumulative_hazard(model, parameters, age)) / second
