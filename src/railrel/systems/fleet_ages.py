"""The states of a block whose assets follow one trend, each at its own age."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import numpy as np

from railrel.systems.laws import Hazard, States, in_series, states_from
from railrel.systems.model import Array, Distribution, FleetAges, Law
from railrel.systems.structure import Unit

_ROUNDING = 1e-9


def fleet_of(law: Law | None) -> FleetAges | None:
    return law.fleet if isinstance(law, Distribution) else None


def laws_by_age(law: Distribution, unit: Unit) -> list[tuple[Distribution, float]]:
    """The law at each age that the unit's assets have, or may have, and the share at that age."""
    assert law.fleet
    counts = np.array(law.fleet.counts)
    if law.fleet.is_whole and unit.position is not None:
        # The copies are the assets, youngest first.
        edges = np.append(0, counts.cumsum()).clip(unit.position, unit.position + 1)
        counts = np.where(np.diff(edges) > _ROUNDING, np.diff(edges), 0)
    shares = zip(law.fleet.ages, (counts / counts.sum()).tolist(), strict=True)
    return [(replace(law, age=age, fleet=None), share) for age, share in shares if share]


def fleet_states(
    hazards: Iterable[tuple[Hazard, float]],
    fleet: FleetAges,
    repair: Law | None,
    times: Array,
    copies: int,
) -> States:
    """`copies` in series: the assets or an even share of them, or else each taken at random."""
    if fleet.are_all_in(copies):
        parts = (states_from(hazard, repair, times, share * copies) for hazard, share in hazards)
        return reduce(_both_needed, parts)
    total: list[Array | float] = [0.0] * len(States._fields)
    for hazard, share in hazards:
        states = states_from(hazard, repair, times)
        total = [before + share * part for before, part in zip(total, states, strict=True)]
    return in_series(States(*map(np.asarray, total)), copies)


def _both_needed(one: States, other: States) -> States:
    return States(
        one.failed + one.working * other.failed,
        one.working * other.working,
        one.frequency * other.working + other.frequency * one.working,
    )
