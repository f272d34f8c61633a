"""Finds the law, repair and coupling behind each variable, and gives its probability over time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from railrel.systems import common_cause
from railrel.systems.engine import Diagram
from railrel.systems.formulas import Formulas
from railrel.systems.laws import (
    States,
    changes_with_time,
    constant_probability,
    is_renewed,
    is_repaired,
)
from railrel.systems.model import (
    COUPLING_KINDS,
    Array,
    Curve,
    Dependence,
    Law,
    SystemModel,
)
from railrel.systems.quantification.evaluation import Evaluation
from railrel.systems.structure import Structure, Unit, Variable, units_of


class Quantifier:
    """Without `with_repair` a failed item stays failed, which is what reliability asks."""

    def __init__(self, model: SystemModel, structure: Structure, with_repair: bool = True) -> None:
        self.model = model
        self.structure = structure
        self.with_repair = with_repair
        self.groups = {group.name: group for group in model.dependences}
        self.coupled_shares: dict[str, list[tuple[str, float]]] = {}
        for group in model.dependences:
            if group.kind in COUPLING_KINDS:
                for target, shares in common_cause.added_hazards(group).items():
                    self.coupled_shares.setdefault(target, []).extend(shares.items())
        self._diagrams: dict[tuple[str, ...], tuple[Diagram, Sequence[Any]]] = {}

    def states(
        self, variables: Sequence[Any], times: Array, repair_times: Array | None = None
    ) -> States:
        """Arrays of shape (variables, times); (variables, draws, times) for a drawn model."""
        times = np.asarray(times, dtype=float)
        evaluation = Evaluation(self, times, repair_times)
        constants = [self._constant(name) for name in variables]
        varying = {
            row: evaluation.variable(name)
            for row, name in enumerate(variables)
            if constants[row] is None
        }
        shapes = {part.shape for states in varying.values() for part in states}
        shape = np.broadcast_shapes(times.shape, *shapes)
        failed = np.array([value or 0.0 for value in constants]).reshape(-1, *[1] * len(shape))
        failed = failed + np.zeros(shape)
        stacked = States(failed, 1 - failed, np.zeros_like(failed))
        for row, states in varying.items():
            for whole, part in zip(stacked, states, strict=True):
                whole[row] = part
        np.clip(stacked.failed, 0, 1, out=stacked.failed)
        np.clip(stacked.working, 0, 1, out=stacked.working)
        return stacked

    def node_states(self, nodes: tuple[str, ...], times: Array) -> tuple[Array, Array]:
        """The chances that each node has failed, and that it has not."""
        if nodes not in self._diagrams:
            formulas = Formulas(self.structure)
            roots = [formulas.of(name) for name in nodes]
            diagram = Diagram(formulas.logic, roots, place=self.model.place)
            self._diagrams[nodes] = diagram, formulas.logic.events
        diagram, variables = self._diagrams[nodes]
        states = self.states(variables, times)
        return diagram.probabilities(states.failed, states.working)

    def expected_failures(self, event: str, time: float) -> float:
        """The failures of all the event's copies over the mission, if each is mended at once."""
        block = self.model.events[event]
        evaluation = Evaluation(self, np.array([float(time)]))
        units = units_of(block)
        hazard = evaluation.unit_hazard(units[0])
        count = len(units) * units[0].copies
        if constant_probability(block.law) is not None or isinstance(block.law, Curve):
            return count * -np.expm1(-hazard.cumulative).item()
        renews = is_renewed(block.law)
        return count * (hazard.running * time if renews else hazard.cumulative).item()

    def splits_probability(self, group: Dependence) -> bool:
        law = self.model.events[group.members[0]].law
        return group.splits_probability or constant_probability(law) is not None

    def has_hazard(self, variable: Variable) -> bool:
        """Whether the variable has a time of failure, rather than only a probability."""
        if variable.role == "unit":
            law = self.model.events[variable.owner].law
            return changes_with_time(law) and not isinstance(law, Curve)
        if variable.role != "common_cause":
            return False
        group = self.groups[variable.owner]
        return group.kind != "square_root" and not self.splits_probability(group)

    def laws_of(self, name: str) -> list[Law | None]:
        """All the laws that go into the variable's probability."""
        variable = self.structure.variables[name]
        is_grouped = variable.role in ("common_cause", "exclusive")
        owners = self.groups[variable.owner].members if is_grouped else (variable.owner,)
        below = self.model.below(owners)
        sources = [source for node in below for source, _ in self.coupled_shares.get(node, ())]
        return self.model.laws_below([*below, *sources])

    def is_varying(self, name: str) -> bool:
        return any(map(changes_with_time, self.laws_of(name)))

    def repair_of(self, units: Sequence[Unit]) -> Law | None:
        """The law that says how the units are repaired; a common failure waits for the slowest."""
        laws: list[Any] = [self.model.events[unit.event].law for unit in units]
        repaired = [law for law in laws if self.with_repair and is_repaired(law)]
        if len(repaired) < 2:
            return repaired[0] if repaired else None
        # Which is the slowest may differ from draw to draw.
        return replace(repaired[0], mttr=reduce(np.maximum, (law.mttr for law in repaired)))

    def _constant(self, name: str) -> float | None:
        variable = self.structure.variables[name]
        if variable.role != "unit" or variable.units[0].copies > 1:
            return None
        return constant_probability(self.model.events[variable.owner].law)
