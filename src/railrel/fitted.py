"""A group's chosen model, as the statistics hand it to systems and planning."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railrel.families import family_named
from railrel.families.base import Trend

_NEAR = 1.15
"""Within this factor, a curve ends at the current rate."""

GroupKey = tuple[str, str | None]
"""Subsystem and component; None stands for the subsystem as a whole."""

ParameterDraws = Mapping[str, NDArray[np.float64]]


@dataclass(frozen=True)
class CurrentRate:
    """The failure rate now, as the mean over the assets in service, per `time_unit` of the fit."""

    rate: float
    lower: float
    upper: float
    quantile: Callable[[NDArray[np.float64]], NDArray[np.float64]]
    """The rates below which these shares of its distribution lie."""


@dataclass(frozen=True)
class FittedModel:
    """One asset of a group. Ages and rates are in `time_unit`."""

    subsystem: str
    component: str | None
    model: str | None
    """A name in `railrel.families.MODELS`, or None where the data gave no estimate."""
    parameters: Mapping[str, float]
    reason: str
    is_repairable: bool
    is_one_system: bool
    """The log names no asset, so the one "asset" is everything that it covers."""
    is_calendar_clock: bool
    """Ages count from the start of observation, and not from when the assets were new."""
    end_age: float
    """The greatest age observed."""
    ages: Mapping[float, float]
    """Under a trend, the assets in service by age, youngest first; empty for other models.

    `failure_rate` is the mean intensity over them. Many ages are condensed to at most 64, whose
    counts need not be whole. Of a fleet with none left, they are those that left last.
    """
    time_unit: str
    units_per_hour: float | None
    """How much of `time_unit` an asset gathers in a calendar hour, if known."""
    assets_in_service: int
    failure_rate: float | None
    failure_rate_lower: float | None
    failure_rate_upper: float | None
    mttr_hours: float | None
    mttr_hours_lower: float | None
    mttr_hours_upper: float | None
    timed_repairs: int
    draw: Callable[[int, np.random.Generator], ParameterDraws]
    """Parameter sets whose spread is the fit's uncertainty."""
    current: CurrentRate | None = None
    """None where the model is the better guide, and under `rate_basis: model`."""

    extrapolated_from: float | None = None
    """The longest life observed, where the mean life and `failure_rate` lie far past it."""
    direction: str = "unknown"
    is_poor_fit: bool = False

    def mean_rate(self, parameters: Mapping[str, Any]) -> NDArray[np.float64]:
        """`failure_rate` as it would be with these parameters, which may be draws."""
        model, ages = family_named(self.model or "")(**parameters), self.ages or {0.0: 1.0}
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            rates = [1 / model.mtbf(age) for age in ages]
        return np.average(rates, axis=0, weights=[*ages.values()])

    @property
    def has_ageing_trend(self) -> bool:
        """The model is a trend on the assets' true ages."""
        is_trend = self.model is not None and issubclass(family_named(self.model), Trend)
        return is_trend and not self.is_calendar_clock

    @property
    def is_trend_borne_out(self) -> bool:
        """Whether the end of the log still follows that trend, so that it may be carried on."""
        now, modelled = self.current, self.failure_rate
        if not (self.has_ageing_trend and now and modelled) or self.is_poor_fit:
            return False
        curve = family_named(self.model or "")(**self.parameters)
        if curve.mtbf(2 * self.end_age) < curve.mtbf(self.end_age):
            # New assets in place of worn ones make a fleet `better`, and then wear as those did.
            return modelled <= (_NEAR * now.rate if self.direction == "better" else now.upper)
        # An improvement flatters. A power law levels off, but a log-linear curve falls to no
        # failures at all, and one past step in a thin log passes for it.
        return self.model == "power_law" and self.direction == "better" and modelled >= now.lower
