"""Plain gates over independent variables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce
from operator import and_, or_, xor
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railrel.systems.structure.units import Unit

Flags = NDArray[np.bool_]


class PlainGate(NamedTuple):
    kind: str
    """and, or, at_least, not or xor."""
    inputs: tuple[str, ...]
    k: int | None = None


class Variable(NamedTuple):
    role: Literal["unit", "common_cause", "failure_order", "exclusive"]
    """What it means that the variable is true.

    unit: the one unit in `units` has failed by itself.
    common_cause: a cause that fails exactly `units` has occurred.
    failure_order: the inputs of a priority-and, if all failed, did so in order.
    exclusive: the member at `position` of an exclusive group occurs, if no earlier one does.
    """
    owner: str
    """The event, dependence group or gate that it stands for."""
    units: tuple[Unit, ...] = ()
    position: int = 0


@dataclass
class Structure:
    gates: dict[str, PlainGate] = field(default_factory=dict)
    variables: dict[str, Variable] = field(default_factory=dict)
    houses: dict[str, bool] = field(default_factory=dict)
    group_units: dict[str, tuple[Unit, ...]] = field(default_factory=dict)
    unconstrained: dict[str, str] = field(default_factory=dict)
    """For each mutually exclusive member, the node with its probability before the exclusion."""

    def below(self, names: Iterable[str]) -> list[str]:
        """`names` and every node under them, inputs before the gates that use them."""
        ordered: dict[str, None] = {}
        pending = [(name, False) for name in reversed(list(names))]
        while pending:
            name, is_ready = pending.pop()
            if is_ready or name not in self.gates:
                ordered[name] = None
            elif name not in ordered:
                pending.append((name, True))
                pending.extend((item, False) for item in reversed(self.gates[name].inputs))
        return list(ordered)

    def evaluate(self, nodes: Iterable[str], state_of: Callable[[str], Flags]) -> dict[str, Flags]:
        """Whether each of `nodes`, ordered as by `below`, is true for given variables."""
        values: dict[str, Flags] = {}
        for name in nodes:
            if name in self.gates:
                gate = self.gates[name]
                values[name] = _holds(gate, [values[item] for item in gate.inputs])
            else:
                values[name] = (
                    np.array(self.houses[name]) if name in self.houses else state_of(name)
                )
        return values


def _holds(gate: PlainGate, inputs: list[Flags]) -> Flags:
    if gate.kind == "not":
        return ~inputs[0]
    if gate.kind == "at_least":
        return reduce(np.add, inputs, np.zeros((), dtype=np.int32)) >= (gate.k or 0)
    return reduce({"and": and_, "or": or_, "xor": xor}[gate.kind], inputs)
