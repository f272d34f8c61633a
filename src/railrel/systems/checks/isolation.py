"""The inputs of a priority-and, and mutually exclusive events, must share no causes."""

from collections import defaultdict
from dataclasses import replace

from railrel.errors import InputError
from railrel.systems.laws import changes_with_time, is_repaired
from railrel.systems.model import (
    JOINT_KINDS,
    Curve,
    Dependence,
    Gate,
    SystemModel,
)
from railrel.systems.references import event_tree_references
from railrel.systems.structure import build_structure

_MOST_ORDERED_INPUTS = 20


def check_orders_and_exclusions(model: SystemModel) -> None:
    ordered = [gate for gate in model.gates.values() if gate.kind == "priority_and"]
    exclusive = [group for group in model.dependences if group.kind == "mutually_exclusive"]
    if ordered or exclusive:
        isolation = _Isolation(model)
        for group in exclusive:
            for member in group.members:
                _refuse_inner_members(member, group, model)
                isolation.require(member, group.place, "a mutually exclusive member")
        for gate in ordered:
            _check_order(gate, ordered, model, isolation)


def _refuse_inner_members(member: str, group: Dependence, model: SystemModel) -> None:
    for part in model.below([member])[1:]:
        if part in group.members:
            cause = f"'{part}' is a part of '{member}', so the two cannot exclude each other"
            raise InputError(group.place, cause, "List events of which none holds another.")


def _check_order(
    gate: Gate, ordered: list[Gate], model: SystemModel, isolation: "_Isolation"
) -> None:
    if len(gate.inputs) > _MOST_ORDERED_INPUTS:
        cause = f"priority_and takes up to {_MOST_ORDERED_INPUTS} inputs"
        raise InputError(gate.place, cause, "Use an and gate, which is an upper bound.")
    below = model.below(gate.inputs)
    laws = model.laws_below(gate.inputs)
    goes_back = any(model.gates[n].kind in ("not", "xor") for n in below if n in model.gates)
    is_joined = any(
        set(group.members).intersection(below) and group.kind in JOINT_KINDS
        for group in model.dependences
    )
    is_timed = any(map(changes_with_time, laws))
    is_unordered = any(is_repaired(law) or isinstance(law, Curve) for law in laws)
    if is_timed and (goes_back or is_joined or is_unordered):
        raise InputError(
            gate.place,
            f"an input of the priority_and '{gate.name}' has no single time of failure, as it is "
            "repaired, tested, negated, or dependent by square_root or mutually_exclusive",
            "Use an and gate, which is an upper bound, or plain probabilities.",
        )
    for other in ordered:
        shared = [name for name in gate.inputs if name in other.inputs]
        if other is not gate and shared:
            cause = f"'{shared[0]}' is also an input of the priority_and '{other.name}'"
            raise InputError(gate.place, cause, "Use an and gate for one of them.")
    for name in gate.inputs:
        if any(name in g.members for g in model.dependences if g.kind == "mutually_exclusive"):
            cause = f"'{name}' is mutually exclusive with other events"
            raise InputError(gate.place, cause, "Use an and gate.")
        isolation.require(name, gate.place, "an input of a priority_and")


class _Isolation:
    """Tells whether a node's parts act on the rest of the model only through that node."""

    def __init__(self, model: SystemModel) -> None:
        groups = tuple(group for group in model.dependences if group.kind != "mutually_exclusive")
        self.structure = build_structure(replace(model, dependences=groups))
        self.users: dict[str, list[str]] = defaultdict(list)
        for name, gate in self.structure.gates.items():
            for item in gate.inputs:
                self.users[item].append(name)
        for name, _ in event_tree_references(model):
            self.users[name].append("an event tree")
        for group in model.dependences:
            for name in group.members if group.kind == "mutually_exclusive" else ():
                self.users[name].extend(other for other in group.members if other != name)

    def require(self, name: str, place: str, role: str) -> None:
        parts = self.structure.below([name])
        inside = set(parts)
        for part in parts:
            if part in self.structure.houses:
                cause = f"{role} cannot rest on the house event '{part}'"
                raise InputError(place, cause, "Give that event a probability of 0 or 1.")
            outside = [user for user in self.users[part] if user not in inside]
            if part != name and outside:
                raise InputError(
                    place,
                    f"'{name}' is {role}, but its part '{part}' also acts on '{outside[0]}', so "
                    "their joint probability is not defined",
                    "State the dependence or order on events that share no causes.",
                )
