"""Draws of a trend that allow for the choice of its form.

A power law and a log-linear trend can fit a log equally well and end at different rates. The bounds
on a group's failure rate cover both, while draws of the selected model's parameters do not.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from railrel.fitted import FittedModel, ParameterDraws
from railrel.stats.curves import hazard


def covering_rivals(fit: FittedModel, confidence: float) -> FittedModel:
    """The fit with draws whose final rates reach at least as far as its stated bounds."""
    stated = fit.failure_rate, fit.failure_rate_lower, fit.failure_rate_upper
    rates = [rate for rate in stated if rate]
    if fit.model not in ("power_law", "log_linear") or len(rates) < len(stated):
        return fit
    return replace(fit, draw=partial(_stretched, fit, rates, confidence))


def _stretched(
    fit: FittedModel, rates: list[float], confidence: float, count: int, random: np.random.Generator
) -> ParameterDraws:
    draws = fit.draw(count, random)
    centre, lower, upper = np.log(rates)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        offsets = np.log(hazard(fit.model or "", draws, fit.end_age)) - centre
        offsets = np.where(np.isfinite(offsets), offsets, 0)
        reached = np.quantile(offsets, [(1 - confidence) / 2, (1 + confidence) / 2])
        down, up = np.fmax((np.array([lower, upper]) - centre) / reached, 1)
        shifts = offsets * (np.where(offsets < 0, down, up) - 1)
        if fit.model == "log_linear":
            return {**draws, "intercept": draws["intercept"] + shifts}
        return {**draws, "scale": draws["scale"] * np.exp(-shifts / draws["shape"])}
