"""The headline figures of a top event, with the independent result beside the adjusted one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railrel.errors import InputError
from railrel.systems.engine import DEFAULT_NODE_LIMIT
from railrel.systems.laws import changes_with_time, is_repaired
from railrel.systems.model import Array, Distribution, Law, SystemModel
from railrel.systems.results.mean_life import area_under
from railrel.systems.results.solver import Solver, number

_MOST_NAMES_SHOWN = 5


class Solvers(NamedTuple):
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


class Figures(NamedTuple):
    """At the mission time. None is a figure that the model does not define."""

    probability: float | None = None
    """That the top event holds at that time, with whatever repairs the model has."""
    reliability: float | None = None
    """That it has not occurred by then, if nothing is repaired."""
    availability: float | None = None
    failure_frequency: float | None = None
    mttf: float | None = None
    """If nothing is repaired."""


class TopResult(NamedTuple):
    name: str
    measure: str
    """What `probability` is: probability, unreliability or unavailability."""
    adjusted: Figures
    independent: Figures
    is_availability_exact: bool
    notes: list[str]


def solve_top(solvers: Solvers, name: str) -> TopResult:
    model = solvers.adjusted.model
    laws = model.laws_below([name])
    measure = measure_of(laws)
    adjusted = _figures(solvers.adjusted, name, measure)
    is_same = solvers.independent is solvers.adjusted
    independent = adjusted if is_same else _figures(solvers.independent, name, measure)
    is_exact = measure != "unavailability" or _has_exact_availability(model, name)
    notes = _notes(solvers.adjusted, name, measure, is_exact)
    return TopResult(name, measure, adjusted, independent, is_exact, notes)


def measure_of(laws: Sequence[Law | None]) -> str:
    if any(map(is_repaired, laws)):
        return "unavailability"
    return "unreliability" if any(map(changes_with_time, laws)) else "probability"


def name_some(names: Sequence[str]) -> str:
    hidden = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {hidden} more" if hidden > 0 else "")


def _figures(solver: Solver, name: str, measure: str) -> Figures:
    if name in solver.unquantified:
        return Figures()
    row, time = solver.nodes.index(name), np.array(solver.model.mission_times[:1])
    failed, working = (values[row, 0].item() for values in solver.probabilities(time))
    if measure == "probability":
        return Figures(failed, working)

    def reliability(times: Array) -> Array:
        return solver.probabilities(times, with_repair=False)[1][row]

    mttf = None
    try:
        unrepaired = reliability(time).item()
    except InputError:
        # Mutually exclusive events that fit together only because they are repaired.
        unrepaired = None
    if solver.only_worsens(name):
        try:
            mttf = area_under(reliability)
        except InputError:
            # The model holds over its mission, but not for all time.
            mttf = None
    return Figures(
        failed,
        unrepaired,
        working if measure == "unavailability" else None,
        number(solver.frequency(name, time)[0]),
        mttf,
    )


def _has_exact_availability(model: SystemModel, name: str) -> bool:
    """Repair is solved exactly for constant rates, so no other hazard may reach a repaired item."""
    repaired = {
        node
        for node in model.below([name])
        if node in model.events and is_repaired(model.events[node].law)
    }
    for group in model.dependences:
        if repaired.intersection(group.affected()):
            repaired.update(node for node in group.names() if node in model.events)
    laws = (model.events[node].law for node in repaired)
    return not any(
        isinstance(law, Distribution) and (law.delay or law.family not in ("hpp", "exponential"))
        for law in laws
    )


def _notes(solver: Solver, name: str, measure: str, is_exact: bool) -> list[str]:
    model = solver.model
    if name in solver.unquantified:
        missing = [
            node
            for node in model.below([name])
            if node in model.events and node in solver.unquantified
        ]
        return [f"'{name}' has no probability, as there is none for {name_some(missing)}."]
    notes = []
    if measure != "probability" and not solver.only_worsens(name):
        notes.append(
            f"A further failure can undo '{name}', so its figures are the chance of its state at "
            "the time given, and it has no MTTF or failure frequency."
        )
    if not is_exact:
        notes.append(
            f"The availability and failure frequency of '{name}' are approximate: a repaired "
            "item whose hazard varies is given its long-run rate, or its present one if it has a "
            "trend. The simulation follows its own law."
        )
    return notes
