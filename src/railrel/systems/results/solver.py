"""Some nodes of a model, compiled once and evaluated at any times."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from railrel.systems.engine import DEFAULT_NODE_LIMIT, Diagram, Effect
from railrel.systems.formulas import Formulas
from railrel.systems.laws import States
from railrel.systems.model import Array, SystemModel
from railrel.systems.quantities import Quantifier
from railrel.systems.structure import build_structure


class Solver:
    """A node that rests on an event without a law, or on a missing beta, comes out as NaN."""

    def __init__(
        self, model: SystemModel, nodes: Sequence[str], node_limit: int = DEFAULT_NODE_LIMIT
    ) -> None:
        self.model = model
        self.nodes = tuple(nodes)
        self.node_limit = node_limit
        self.structure = build_structure(model)
        self.unquantified = unquantified_names(model)
        formulas = Formulas(self.structure)
        self.roots = {name: formulas.of(name) for name in self.nodes}
        self.variables: list[Any] = list(formulas.logic.events)
        self.diagram = Diagram(formulas.logic, self.roots.values(), model.place, node_limit)
        self._known_rows = list(range(len(self.variables)))
        if self.unquantified:
            known = (name for name in self.nodes if name not in self.unquantified)
            needed = set(self.structure.below(known))
            self._known_rows = [row for row, name in enumerate(self.variables) if name in needed]

    def states(
        self, times: Array, with_repair: bool = True, model: SystemModel | None = None
    ) -> States:
        """Of the variables. `model` may differ from the solver's own in its numbers only."""
        quantifier = Quantifier(model or self.model, self.structure, with_repair)
        known = quantifier.states([self.variables[row] for row in self._known_rows], times)
        if len(self._known_rows) == len(self.variables):
            return known
        shape = (len(self.variables), *known.failed.shape[1:])
        states = States(np.zeros(shape), np.ones(shape), np.zeros(shape))
        for whole, part in zip(states, known, strict=True):
            whole[self._known_rows] = part
        return states

    def probabilities(
        self, times: Array, with_repair: bool = True, model: SystemModel | None = None
    ) -> tuple[Array, Array]:
        """The chances that each node is failed, and that it works: a row per node."""
        states = self.states(times, with_repair, model)
        failed, working = self.diagram.probabilities(
            states.failed, states.working, self.roots.values()
        )
        is_unknown = [name in self.unquantified for name in self.nodes]
        failed[is_unknown] = working[is_unknown] = np.nan
        return failed, working

    def frequency(self, node: str, times: Array) -> Array:
        """Failures of the node per unit of time: the sum of Birnbaum x frequency of each event."""
        if node in self.unquantified or not self.only_worsens(node):
            return np.full(len(times), np.nan)
        states = self.states(times)
        birnbaum = self.diagram.birnbaum(self.roots[node], states.failed, states.working)
        is_still = np.isnan(states.frequency) & ~self._varying()[:, None]
        return np.where((birnbaum == 0) | is_still, 0, birnbaum * states.frequency).sum(axis=0)

    def only_worsens(self, node: str) -> bool:
        """Whether no failure during the mission can bring the node back to work."""
        gates = self.structure.gates
        kinds = {gates[name].kind for name in self.structure.below([node]) if name in gates}
        if not kinds & {"not", "xor"}:
            return True
        is_varying = self._varying()
        if not is_varying.any():
            return True
        effects = self.diagram.effects(self.roots[node])
        return not any(effects[row] & Effect.LOWERS for row in np.flatnonzero(is_varying))

    def _varying(self) -> Array:
        states = self.states(np.array([0, max(self.model.mission_times)]))
        return (states.failed[:, 0] != states.failed[:, 1]) | (states.frequency > 0).any(axis=1)


def unquantified_names(model: SystemModel) -> set[str]:
    """The events without a law or a beta, and all that they bear on."""
    pending = [name for name, event in model.events.items() if event.law is None]
    for group in model.dependences:
        if any(beta.value is None for beta in group.betas()):
            pending.extend(group.affected())
    if not pending:
        return set()
    bears_on: dict[str, list[str]] = {}
    for gate in model.gates.values():
        for name in gate.inputs:
            bears_on.setdefault(name, []).append(gate.name)
    for group in model.dependences:
        for name in group.members:
            bears_on.setdefault(name, []).extend(group.members)
        for link in group.couplings:
            bears_on.setdefault(link.source, []).append(link.target)
    names: set[str] = set()
    while pending:
        name = pending.pop()
        if name not in names:
            names.add(name)
            pending.extend(bears_on.get(name, ()))
    return names


def number(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
