"""Some nodes of a model, compiled once and evaluated at any times."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from railrel.solver_limits import DEFAULT_NODE_LIMIT
from railrel.systems.engine import Diagram, Effect
from railrel.systems.formulas import Formulas
from railrel.systems.laws import UNBOUNDED_FREQUENCY, States
from railrel.systems.model import Array, SystemModel
from railrel.systems.quantification import Quantifier
from railrel.systems.references import dependents
from railrel.systems.structure import build_structure


class Solver:
    """Solves some nodes. One that depends on a missing law or beta comes out as NaN."""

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
        self,
        times: Array,
        with_repair: bool = True,
        model: SystemModel | None = None,
        repair_times: Array | None = None,
    ) -> States:
        """The variables' states. `model` may differ from the solver's own in its numbers only."""
        quantifier = Quantifier(model or self.model, self.structure, with_repair)
        names = [self.variables[row] for row in self._known_rows]
        known = quantifier.states(names, times, repair_times)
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
        return self.probabilities_from(states.failed, states.working)

    def probabilities_from(self, failed: Array, working: Array) -> tuple[Array, Array]:
        """The same, from those chances of the variables."""
        failed, working = self.diagram.probabilities(failed, working, self.roots.values())
        is_unknown = [name in self.unquantified for name in self.nodes]
        failed[is_unknown] = working[is_unknown] = np.nan
        return failed, working

    def frequency(self, node: str, times: Array) -> Array:
        return self.frequency_in(node, self.states(times))

    def frequency_in(self, node: str, states: States) -> Array:
        """A coherent node's failure frequency: the sum of Birnbaum x frequency over its events."""
        birnbaum = self.diagram.birnbaum(self.roots[node], states.failed, states.working)
        rows = self.varying_rows(node)
        weights, frequencies = birnbaum[rows], states.frequency[rows]
        total = np.where(weights == 0, 0, weights * frequencies).sum(axis=0)
        is_unbounded = (frequencies > UNBOUNDED_FREQUENCY).any(axis=0)
        return np.where(is_unbounded, np.nan, np.maximum(total, 0))

    def has_negation(self, node: str) -> bool:
        gates = self.structure.gates
        kinds = {gates[name].kind for name in self.structure.below([node]) if name in gates}
        return bool(kinds & {"not", "xor"})

    def only_worsens(self, node: str) -> bool:
        """Whether no failure, at any time, can bring the node back to work."""
        if not self.has_negation(node) or not (rows := self.varying_rows(node)):
            return True
        effects = self.diagram.effects(self.roots[node])
        return not any(effects[row] & Effect.LOWERS for row in rows)

    def varying_rows(self, node: str) -> list[int]:
        quantifier = Quantifier(self.model, self.structure)
        below = set(self.structure.below([node]))
        rows = enumerate(self.variables)
        return [row for row, name in rows if name in below and quantifier.is_varying(name)]


class Solvers(NamedTuple):
    """The same nodes with the model's dependence and without."""

    adjusted: Solver
    independent: Solver

    @classmethod
    def of(
        cls, model: SystemModel, nodes: Sequence[str], node_limit: int = DEFAULT_NODE_LIMIT
    ) -> "Solvers":
        adjusted = Solver(model, nodes, node_limit)
        if not model.dependences:
            return cls(adjusted, adjusted)
        return cls(adjusted, Solver(model.without_dependence(), nodes, node_limit))


def unquantified_names(model: SystemModel) -> set[str]:
    """The events without a law or a beta, and every node that they affect."""
    names = [name for name, event in model.events.items() if event.law is None]
    for group in model.dependences:
        if any(beta.value is None for beta in group.betas()):
            names.extend(group.affected())
    return dependents(model, names)


def number(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
