"""The chance that each variable of a structure is failed, and how often it fails, over time.

A variable is a unit's own failure, a common cause, the order of a priority-and's inputs, or one of
some mutually exclusive events. `structure.Variable` defines them.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from math import factorial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from railrel.errors import InputError
from railrel.systems import common_cause
from railrel.systems.fleet_ages import fleet_of, fleet_states, laws_by_age
from railrel.systems.laws import (
    Hazard,
    States,
    changes_with_time,
    hazard_of,
    states_from,
)
from railrel.systems.model import (
    Array,
    Curve,
    Dependence,
    Distribution,
    FleetAges,
)
from railrel.systems.quantification.ordering import order_probability
from railrel.systems.structure import Unit, Variable, units_of

if TYPE_CHECKING:
    from railrel.systems.quantification.quantifier import Quantifier

_Result = TypeVar("_Result")
_ROUNDING = 1e-12


class Evaluation:
    """The variables' states at one array of times. What several of them share is computed once.

    With `repair_times`, repairs and tests have gone on for that long, at the hazards of `times`.
    """

    def __init__(
        self, quantifier: "Quantifier", times: Array, repair_times: Array | None = None
    ) -> None:
        self.quantifier = quantifier
        self.model = quantifier.model
        self.structure = quantifier.structure
        self.times = times
        self._repair_times = times if repair_times is None else repair_times
        self._known: dict[tuple[str, str], Any] = {}

    def variable(self, name: str) -> States:
        variable = self.structure.variables[name]
        if variable.role == "failure_order":
            return self._without_frequency(self._order(variable.owner))
        if variable.role == "exclusive":
            turns = self._once(self._exclusive_chances, variable.owner)
            return self._without_frequency(turns[variable.position])
        if variable.role == "common_cause":
            group = self.quantifier.groups[variable.owner]
            if group.kind == "square_root":
                return self._square_root_share(group, variable.units)
            if self.quantifier.splits_probability(group):
                return self._probability_share(group, variable.units)
        if fleet := self.fleet(variable):
            repair, copies = self.quantifier.repair_of(variable.units), variable.units[0].copies
            hazards = self.causes_by_age(variable)
            return fleet_states(hazards, fleet, repair, self._repair_times, copies)
        hazard, copies = self.cause(variable)
        repair = self.quantifier.repair_of(variable.units)
        return states_from(hazard, repair, self._repair_times, copies)

    def cause(self, variable: Variable) -> tuple[Hazard, int]:
        """The hazard of a unit or of a common cause, and how many items in series have it."""
        first = variable.units[0]
        if variable.role == "unit":
            return self.unit_hazard(first), first.copies
        group = self.quantifier.groups[variable.owner]
        shares = common_cause.subset_shares(group, len(self.structure.group_units[group.name]))
        least = self._once(self._least_hazard, group.name)
        if len(variable.units) > 1:
            return least.scaled(shares[len(variable.units)]), 1
        shared = least.scaled((shares[1] - 1) / first.copies)
        alone = self.unit_hazard(first).plus(shared)
        # Rounding can leave a hazard below 0 where beta is 1.
        return alone._replace(cumulative=np.maximum(alone.cumulative, 0)), first.copies

    def fleet(self, variable: Variable) -> FleetAges | None:
        """The ages of the assets whose own failures the variable is, if they differ."""
        is_own = len(variable.units) == 1
        return fleet_of(self.model.events[variable.units[0].event].law) if is_own else None

    def causes_by_age(self, variable: Variable) -> Iterator[tuple[Hazard, float]]:
        """In place of `cause` where there is a `fleet`: the hazard at each age, and its share.

        Common causes come at a share of the mean hazard, and take that share of each asset's.
        """
        unit = variable.units[0]
        law, kept = self.model.events[unit.event].law, None
        assert isinstance(law, Distribution)
        if variable.role == "common_cause":
            parts = zip(self.cause(variable)[0], self.unit_hazard(unit), strict=True)
            kept = [alone / np.where(whole > 0, whole, 1) for alone, whole in parts]
        for aged, share in laws_by_age(law, unit):
            hazard = self._coupled(hazard_of(aged, self.times), unit)
            yield Hazard(*map(np.multiply, hazard, kept)) if kept else hazard, share

    def unit_hazard(self, unit: Unit) -> Hazard:
        """The hazard of one copy, with its part of what coupling adds to the unit."""
        return self._coupled(self._once(self._own_hazard, unit.event), unit)

    def _coupled(self, hazard: Hazard, unit: Unit) -> Hazard:
        for source, share in self.quantifier.coupled_shares.get(unit.event, ()):
            giving, taking = (units_of(self.model.events[n])[0] for n in (source, unit.event))
            weight = share * giving.copies / taking.copies
            hazard = hazard.plus(self._once(self._own_hazard, source).scaled(weight))
        return hazard

    def member_probabilities(self, group: str) -> Array:
        """The probability of each member of a dependence group, along the first axis."""
        return self._once(self._member_states, group).failed

    def _once(self, compute: Callable[[str], _Result], name: str) -> _Result:
        key = compute.__name__, name
        if key not in self._known:
            self._known[key] = compute(name)
        return self._known[key]

    def _own_hazard(self, name: str) -> Hazard:
        event = self.model.events[name]
        if isinstance(event.law, Curve):
            values = event.law.probability(self.times) + np.zeros_like(self.times)
            is_wrong = ~((values >= 0) & (values <= 1))
            if is_wrong.any():
                value, time = values[is_wrong][0], self.times[is_wrong][0]
                cause = f"the probability of '{name}' is {value:g} at time {time:g}"
                raise InputError(event.place, cause, "Keep it from 0 to 1 over the mission.")
        for group in self.model.dependences:
            if name in group.affected() and any(beta.value is None for beta in group.betas()):
                cause = f"the log gave no beta for '{group.name}'"
                raise InputError(group.place, cause, "State a beta, or use a checklist.")
        if event.law is None:
            raise InputError(event.place, f"'{name}' has no probability", "Give it one.")
        return hazard_of(event.law, self.times)

    def _unit_states(self, unit: Unit) -> States:
        repair = self.quantifier.repair_of([unit])
        # The groups that share out probabilities need like members: any of the assets will do.
        alike = Variable("unit", unit.event, (unit._replace(position=None),))
        if fleet := self.fleet(alike):
            hazards = self.causes_by_age(alike)
            return fleet_states(hazards, fleet, repair, self._repair_times, unit.copies)
        return states_from(self.unit_hazard(unit), repair, self._repair_times, unit.copies)

    def _without_frequency(self, failed: Array) -> States:
        return States(failed, 1 - failed, np.full_like(failed, np.nan))

    def _least_hazard(self, group: str) -> Hazard:
        """The most reliable member's hazard. Common causes are shares of it, so none exceeds it."""

        def lesser(one: Hazard, other: Hazard) -> Hazard:
            current = np.where(one.cumulative < other.cumulative, one.current, other.current)
            is_tied = one.cumulative == other.cumulative
            return Hazard(
                np.minimum(one.cumulative, other.cumulative),
                np.where(is_tied, np.minimum(one.current, other.current), current),
                np.minimum(one.running, other.running),
            )

        units = {unit.event: unit for unit in self.structure.group_units[group]}.values()
        return reduce(lesser, (self.unit_hazard(unit).scaled(unit.copies) for unit in units))

    def _member_states(self, group: str) -> States:
        members = [self._unit_states(unit) for unit in self.structure.group_units[group]]
        return States(*(np.stack(np.broadcast_arrays(*p)) for p in zip(*members, strict=True)))

    def _probability_share(self, group: Dependence, units: tuple[Unit, ...]) -> States:
        members = self._once(self._member_states, group.name)
        share = common_cause.subset_shares(group, len(members.failed))[len(units)]
        failed = members.failed.min(axis=0)
        frequency = np.where(members.failed == failed, members.frequency, np.inf).min(axis=0)
        if len(units) > 1:
            return States(share * failed, 1 - share * failed, share * frequency)
        row = self.structure.group_units[group.name].index(units[0])
        alone = members.failed[row] - failed + share * failed
        return States(alone, 1 - alone, members.frequency[row] - (1 - share) * frequency)

    def _shock(self, group: str) -> Array:
        return common_cause.square_root_shock(self.member_probabilities(group))

    def _square_root_share(self, group: Dependence, units: tuple[Unit, ...]) -> States:
        shock = self._once(self._shock, group.name)
        if len(units) > 1:
            return self._without_frequency(shock)
        own = self._unit_states(units[0])
        working = own.working / np.maximum(1 - shock, own.working)
        failed = np.where(own.failed < 0.5, (own.failed - shock) / (1 - shock), 1 - working)
        return self._without_frequency(failed)._replace(working=working)

    def _exclusive_chances(self, name: str) -> Array:
        group = self.quantifier.groups[name]
        nodes = tuple(self.structure.unconstrained[member] for member in group.members)
        failed, _ = self.quantifier.node_states(nodes, self.times)
        so_far = failed.cumsum(axis=0)
        totals = so_far[-1].reshape(-1, len(self.times)).max(axis=0)
        if totals.max() > 1 + _ROUNDING:
            raise InputError(
                group.place,
                f"the probabilities of the mutually exclusive {', '.join(group.members)} add up "
                f"to {totals.max():.6g} at time {self.times[totals.argmax()]:g}",
                "Events of which at most one occurs add up to at most 1.",
            )
        room = 1 - (so_far - failed)
        return np.divide(failed, room, out=np.zeros_like(failed), where=room > 0)

    def _order(self, name: str) -> Array:
        gate = self.model.gates[name]
        at_start, _ = self.quantifier.node_states(gate.inputs, np.zeros(1))
        if not any(map(changes_with_time, self.model.laws_below(gate.inputs))):
            return np.full_like(self.times, 1 / factorial(len(gate.inputs)))
        if at_start.any():
            raise InputError(
                gate.place,
                f"an input of the priority-and '{name}' has a probability but no time of failure",
                "Give all its inputs plain probabilities, or all of them rates or distributions.",
            )
        order = order_probability(
            lambda times: self.quantifier.node_states(gate.inputs, times)[0], self.times
        )
        if order is None:
            raise InputError(
                gate.place,
                f"the order of the inputs of '{name}' cannot be integrated to seven digits",
                "Use an and gate, which is an upper bound, or less sharply peaked distributions.",
            )
        return order
