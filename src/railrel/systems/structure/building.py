"""Diagrams, copies, orders and dependence groups turned into plain gates and variables."""

from itertools import combinations

from railrel.errors import InputError
from railrel.systems.common_cause import subset_shares
from railrel.systems.model import SUBSET_KINDS, Dependence, Event, Gate, House, SystemModel
from railrel.systems.structure.networks import reduce_network
from railrel.systems.structure.plain import PlainGate, Structure, Variable
from railrel.systems.structure.units import Unit, group_units, units_of

_PLAIN_KINDS = {"series": "or", "parallel": "and", "inhibit": "and"}


def build_structure(model: SystemModel) -> Structure:
    return _Builder(model).build()


class _Builder:
    def __init__(self, model: SystemModel) -> None:
        self.model = model
        self.structure = Structure()
        self.taken = {*model.events, *model.gates}

    def build(self) -> Structure:
        groups = self.model.dependences
        sharing = [group for group in groups if group.kind in (*SUBSET_KINDS, "square_root")]
        split = {group.members[0] for group in sharing if len(group.members) == 1}
        for event in self.model.events.values():
            self._add_event(event, event.name in split)
        for gate in self.model.gates.values():
            self.structure.gates[gate.name] = self._plain(gate)
        for group in sharing:
            self._share_causes(group)
        for group in groups:
            if group.kind == "mutually_exclusive":
                self._exclude(group)
        return self.structure

    def _claim(self, name: str, place: str) -> str:
        if name in self.taken:
            cause = f"railrel needs the name '{name}' for a part of this, but it is in use"
            raise InputError(place, cause, f"Rename '{name}'.")
        self.taken.add(name)
        return name

    def _new_variable(self, name: str, place: str, variable: Variable) -> str:
        self.structure.variables[self._claim(name, place)] = variable
        return name

    def _new_gate(self, stem: str, place: str, kind: str, *inputs: str) -> str:
        name = self._claim(f"{stem} (step {len(self.taken)})", place)
        self.structure.gates[name] = PlainGate(kind, inputs)
        return name

    def _add_event(self, event: Event, is_split: bool) -> None:
        if isinstance(event.law, House):
            self.structure.houses[event.name] = event.law.occurs
            return
        units = units_of(event, is_split)
        if len(units) == 1:
            self.structure.variables[event.name] = Variable("unit", event.name, units)
            return
        copies = tuple(
            self._new_variable(unit.name, event.place, Variable("unit", event.name, (unit,)))
            for unit in units
        )
        spare = len(units) - (event.needed or len(units))
        self.structure.gates[event.name] = PlainGate("at_least", copies, spare + 1)

    def _plain(self, gate: Gate) -> PlainGate:
        if gate.kind == "k_out_of_n":
            return PlainGate("at_least", gate.inputs, len(gate.inputs) - (gate.k or 0) + 1)
        if gate.kind == "network":
            broken = reduce_network(
                gate.links,
                lambda kind, *inputs: self._new_gate(gate.name, gate.place, kind, *inputs),
            )
            return PlainGate("or", (broken,))
        if gate.kind == "priority_and":
            order = Variable("failure_order", gate.name)
            in_order = self._new_variable(f"{gate.name} (in order)", gate.place, order)
            return PlainGate("and", (*gate.inputs, in_order))
        return PlainGate(_PLAIN_KINDS.get(gate.kind, gate.kind), gate.inputs, gate.k)

    def _share_causes(self, group: Dependence) -> None:
        units = self.structure.group_units[group.name] = group_units(group, self.model)
        levels = (
            (1, len(units)) if group.kind == "square_root" else subset_shares(group, len(units))
        )
        causes: dict[str, list[str]] = {unit.name: [] for unit in units}
        for level in levels:
            for subset in combinations(units, level):
                name = _cause_name(group, subset, len(units))
                self._new_variable(name, group.place, Variable("common_cause", group.name, subset))
                for unit in subset:
                    causes[unit.name].append(name)
        for name, inputs in causes.items():
            del self.structure.variables[name]
            self.structure.gates[name] = PlainGate("or", tuple(inputs))

    def _exclude(self, group: Dependence) -> None:
        """Make mutually exclusive events out of independent variables.

        Each member gets a variable, its "turn", with the probability p / (1 - sum of the earlier
        members' p). The member occurs if its turn is true and every earlier turn is false.
        """
        gates, variables = self.structure.gates, self.structure.variables
        passed: list[str] = []
        for position, member in enumerate(group.members):
            own = self._claim(f"{member} (by itself)", group.place)
            self.structure.unconstrained[member] = own
            if member in gates:
                gates[own] = gates[member]
            else:
                variables[own] = variables.pop(member)
            variable = Variable("exclusive", group.name, position=position)
            turn = self._new_variable(f"{member} (its turn)", group.place, variable)
            gates[member] = PlainGate("and", (turn, *passed))
            passed.append(self._new_gate(member, group.place, "not", turn))


def _cause_name(group: Dependence, subset: tuple[Unit, ...], size: int) -> str:
    if len(subset) == 1:
        return f"{subset[0].name} (alone)"
    if len(subset) == size:
        return f"{group.name} (common cause)"
    return f"{group.name} ({' + '.join(unit.name for unit in subset)})"
