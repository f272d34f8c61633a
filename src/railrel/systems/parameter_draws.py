"""Draws of a fit's parameters, widened to match the bounds stated for its failure rate.

Those bounds are exact for a constant rate, and allow for the other form of a trend. Draws of the
selected model's parameters do neither, and would make a system look better known than its blocks.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from railrel.families import family_named
from railrel.families.base import (
    Trend,
)
from railrel.families.constant_rate import ConstantRate, HomogeneousPoisson
from railrel.fitted import FittedModel, ParameterDraws


def with_stated_bounds(fit: FittedModel, confidence: float) -> FittedModel:
    """The fit with widened draws. A group that never failed gets draws of a constant rate.

    A life distribution is left alone, as its mean says little of a short mission.
    """
    if fit.model is None and fit.failure_rate_upper:
        draw = partial(_without_failure, fit.failure_rate_upper, confidence)
        return replace(fit, model=HomogeneousPoisson.name, draw=draw)
    stated = fit.failure_rate, fit.failure_rate_lower, fit.failure_rate_upper
    rates = [rate for rate in stated if rate]
    if fit.model is None or len(rates) < len(stated):
        return fit
    family = family_named(fit.model)
    if not issubclass(family, ConstantRate | Trend):
        return fit
    return replace(fit, draw=partial(_stretched, fit, family, rates, confidence))


def _without_failure(
    upper: float, confidence: float, count: int, random: np.random.Generator
) -> ParameterDraws:
    """Rates whose quantiles are the exact bounds after no failure: 0 below, exponential above."""
    tails = 1 - (random.permutation(count) + 0.5) / count
    return {"rate": np.where(tails < 0.5, upper * np.log(tails) / np.log((1 - confidence) / 2), 0)}


def _stretched(
    fit: FittedModel,
    family: type[ConstantRate | Trend],
    rates: list[float],
    confidence: float,
    count: int,
    random: np.random.Generator,
) -> ParameterDraws:
    """Draws stretched on each side of the estimate, in the logarithm of the final rate."""
    drawn = family(**fit.draw(count, random))
    centre, lower, upper = np.log(rates)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        offsets = np.log(fit.mean_rate(drawn.parameters)) - centre
        offsets = np.where(np.isfinite(offsets), offsets, 0)
        reached = np.quantile(offsets, [(1 - confidence) / 2, (1 + confidence) / 2])
        down, up = np.fmax((np.array([lower, upper]) - centre) / reached, 1)
        shifts = offsets * (np.where(offsets < 0, down, up) - 1)
        return drawn.intensified(shifts).parameters
