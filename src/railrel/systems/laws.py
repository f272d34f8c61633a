"""From an event's law to its hazard, and from a hazard to the chance of being failed.

Parameters may be arrays of shape (draws, 1), which broadcast against the times.
"""

from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from railrel.families.base import (
    LifeDistribution,
)
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.model import (
    Array,
    Curve,
    Distribution,
    House,
    Law,
    PeriodicTest,
    Probability,
    Rate,
)

# exp(-H) is 0 long before this, and a finite H keeps 0 * H and H - H defined.
_CERTAIN = 1e200
_SAME_INSTANT = 1e-12

UNBOUNDED_FREQUENCY = 1e100
"""A frequency above this is infinite, as is that of a new item of Weibull shape below 1."""


class Hazard(NamedTuple):
    """Three views of an item's failure rate. Dependence models add and scale all three alike."""

    cumulative: Array
    """-ln of the chance of no failure since the mission began."""
    current: Array
    """The derivative of `cumulative`."""
    running: Array
    """Failures per unit of working time when each is repaired."""

    def scaled(self, factor: float) -> "Hazard":
        return Hazard(*(factor * part for part in self))

    def plus(self, other: "Hazard") -> "Hazard":
        return Hazard(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))


class States(NamedTuple):
    """The chances of being failed and working. Both are kept, as 1 - x loses the small one."""

    failed: Array
    working: Array
    frequency: Array
    """Expected changes from working to failed per unit of time; NaN where it is not defined."""


def constant_probability(law: Law | None) -> float | None:
    if isinstance(law, Probability):
        return law.value
    return law.mode if isinstance(law, FuzzyNumber) else None


def changes_with_time(law: Law | None) -> bool:
    return not (law is None or isinstance(law, Probability | House | FuzzyNumber))


def is_repaired(law: Law | None) -> bool:
    return isinstance(law, PeriodicTest) or getattr(law, "mttr", None) is not None


def is_renewed(law: Law | None) -> bool:
    """Whether a repair makes the item as good as new, and so resets a hazard that varies."""
    return isinstance(law, Distribution) and not law.model.is_process


def has_infinite_moment(law: Law | None, order: int) -> bool:
    """Of the life: its mean (1) or its variance (2)."""
    return isinstance(law, Distribution) and bool(law.model.has_infinite_moment(order).any())


def hazard_of(law: Law | None, times: Array) -> Hazard:
    """Of one item. Where assets differ in age, it is their mean."""
    zeros = np.zeros_like(times)
    if isinstance(law, Rate | PeriodicTest):
        at_start = _to_hazard(getattr(law, "initial", 0.0) + zeros)
        return Hazard(at_start + law.rate * times, law.rate + zeros, law.rate + zeros)
    if isinstance(law, Distribution) and law.fleet:
        shares = zip(
            law.fleet.ages, np.divide(law.fleet.counts, sum(law.fleet.counts)), strict=True
        )
        each = (hazard_of(replace(law, age=a, fleet=None), times).scaled(s) for a, s in shares)
        return reduce(Hazard.plus, each)
    if isinstance(law, Distribution):
        return Hazard(*(np.clip(part, 0, _CERTAIN) for part in _distribution_hazard(law, times)))
    if isinstance(law, Curve):
        return Hazard(_to_hazard(law.probability(times) + zeros), zeros + np.nan, zeros + np.nan)
    probability = constant_probability(law)
    if probability is None:
        raise TypeError(f"{law!r} has no hazard")
    return Hazard(_to_hazard(probability + zeros), zeros, zeros)


def _to_hazard(probability: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-probability), _CERTAIN)


def _distribution_hazard(law: Distribution, times: Array) -> Hazard:
    model, elapsed = law.model, np.maximum(times - law.delay, 0)
    if law.is_in_service and isinstance(model, LifeDistribution):
        cumulative, current = model.in_service_hazard(elapsed)
    else:
        cumulative = model.mission_hazard(law.age, elapsed)
        current = model.hazard(law.age + elapsed)
    current = np.where(times < law.delay, 0, np.nan_to_num(current, nan=_CERTAIN))
    if not isinstance(model, LifeDistribution):
        return Hazard(cumulative, current, current)
    mean_life = law.delay + model.mean_for_systems()
    return Hazard(cumulative, current, 1 / mean_life + np.zeros_like(times))


def states_from(hazard: Hazard, repair: Law | None, times: Array, copies: float = 1) -> States:
    """The states of `copies` items in series, each with this hazard and repaired as `repair` is."""
    if is_repaired(repair):
        return in_series(_repaired_states(hazard, repair, times), copies)
    exponent = -copies * hazard.cumulative
    working = np.exp(exponent)
    return States(-np.expm1(exponent), working, copies * hazard.current * working)


def _repaired_states(hazard: Hazard, repair: Law | None, times: Array) -> States:
    if isinstance(repair, PeriodicTest):
        failed = _tested_unavailability(hazard.running, repair, times)
        return States(failed, 1 - failed, hazard.running * (1 - failed))
    mttr, initial = getattr(repair, "mttr", 0.0), getattr(repair, "initial", 0.0)
    load = hazard.running * mttr
    with np.errstate(over="ignore"):
        exponent = -(hazard.running + 1 / mttr) * times
    settled, unsettled = -np.expm1(exponent), np.exp(exponent)
    failed = load / (1 + load) * settled + initial * unsettled
    working = settled / (1 + load) + (1 - initial) * unsettled
    return States(failed, working, hazard.running * working)


def in_series(states: States, count: float) -> States:
    if count == 1:
        return states
    with np.errstate(divide="ignore", invalid="ignore"):
        log_working = np.where(
            states.failed < 0.5, np.log1p(-states.failed), np.log(states.working)
        )
        frequency = count * states.frequency * states.working ** (count - 1)
    return States(-np.expm1(count * log_working), np.exp(count * log_working), frequency)


def _tested_unavailability(rate: Array, law: PeriodicTest, times: Array) -> Array:
    """The unavailability of a periodically tested item. At a test it is the peak just before.

    An item under repair at a test with chance u is failed, s later, with chance
    1 - exp(-rate s) + u carried(s). From test to test that is a geometric series.
    """

    def carried(span: Array | float) -> Array:
        if not law.mttr:
            return np.zeros_like(rate)
        gap = np.maximum(np.abs(1 / law.mttr - rate) * span, 1e-300)
        slower = np.exp(-np.minimum(rate, 1 / law.mttr) * span)
        return np.exp(-rate * span) - span / law.mttr * slower * -np.expm1(-gap) / gap

    since_first = (times - law.first_test) / law.interval
    periods = np.maximum(np.ceil(since_first * (1 - _SAME_INSTANT)) - 1, 0)
    ratio = np.minimum(carried(law.interval), 1 - 1e-16)
    steady = -np.expm1(-rate * law.interval) / (1 - ratio)
    at_last_test = steady + (-np.expm1(-rate * law.first_test) - steady) * ratio**periods
    span = np.maximum(times - law.first_test - periods * law.interval, 0)
    tested = -np.expm1(-rate * span) + at_last_test * carried(span)
    return np.clip(np.where(times <= law.first_test, -np.expm1(-rate * times), tested), 0, 1)
