"""Minimal cut sets, the critical path and the importance of each event."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from railrel.systems.engine import TooLargeError
from railrel.systems.laws import States
from railrel.systems.model import Array
from railrel.systems.results.solver import Solver, number

DEFAULT_CUT_SET_LIMIT = 100

_Listed = list[tuple[tuple[int, ...], float]]
"""Cut sets, as the rows of their events and a probability."""


class CutSet(NamedTuple):
    events: tuple[str, ...]
    probability: float | None
    """That its events have occurred and the top event holds."""
    importance: float | None


class Importance(NamedTuple):
    event: str
    probability: float
    birnbaum: float
    criticality: float | None
    fussell_vesely: float | None
    risk_achievement_worth: float | None
    risk_reduction_worth: float | None
    """None also where it is infinite: the top event cannot occur without this one."""


@dataclass
class WeakPoints:
    cut_set_count: int | None = None
    counts_by_order: dict[int, int] = field(default_factory=dict)
    cut_sets: list[CutSet] = field(default_factory=list)
    """The most probable first; the smallest first where there are no probabilities."""
    critical_path: list[str] = field(default_factory=list)
    """The nodes through which the most probable cut set reaches the top."""
    importances: list[Importance] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def find_weak_points(
    solver: Solver, name: str, limit: int = DEFAULT_CUT_SET_LIMIT, with_importance: bool = True
) -> WeakPoints:
    """At the first mission time. Common causes count as events of their own."""
    points = WeakPoints()
    model = solver.model
    below = set(model.below([name]))
    exclusive = [g for g in model.dependences if g.kind == "mutually_exclusive"]
    if any(below.intersection(group.members) for group in exclusive):
        others = tuple(group for group in model.dependences if group not in exclusive)
        solver = Solver(replace(model, dependences=others), [name], solver.node_limit)
        points.notes.append(
            f"The cut sets and importances of '{name}' take its mutually exclusive events as "
            "independent; its probability does not."
        )
    states, top = None, np.nan
    if name not in solver.unquantified:
        states = States(*(part[:, 0] for part in solver.states(np.array(model.mission_times[:1]))))
        root = solver.roots[name]
        top = solver.diagram.probabilities(states.failed, states.working, [root])[0].item()
    try:
        _add_cut_sets(points, solver, name, states, top, limit)
    except TooLargeError as error:
        points.notes.append(f"The cut sets of '{name}' are left out: {error.cause}.")
    if states is not None and with_importance:
        try:
            points.importances = _importances(points, solver, name, states, top)
        except TooLargeError as error:
            points.notes.append(f"The importances of '{name}' are left out: {error.cause}.")
    return points


def _ratio(part: float, whole: float) -> float | None:
    return number(float(part) / whole) if whole > 0 else None


def _share(part: float, whole: float) -> float | None:
    """Not above 1, which only rounding could make it."""
    return _ratio(min(part, whole), whole)


def _add_cut_sets(
    points: WeakPoints, solver: Solver, name: str, states: States | None, top: float, limit: int
) -> None:
    found = solver.diagram.cut_sets(solver.roots[name])
    points.cut_set_count, points.counts_by_order = found.count, dict(found.count_by_order)
    # With equal probabilities, the most probable sets are the smallest.
    failed = np.full(len(solver.variables), 0.5) if states is None else states.failed
    listed = [(rows, chance) for rows, chance in found.most_probable(failed, limit)]
    if listed and states is not None and solver.has_negation(name):
        listed = _unless_prevented(points, solver, name, states, listed)
    for rows, probability in listed:
        events = tuple(solver.variables[row] for row in sorted(rows))
        known = None if states is None else float(probability)
        points.cut_sets.append(CutSet(events, known, _share(probability, top)))
    if points.cut_sets and states is not None:
        points.critical_path = _path_of(solver, name, points.cut_sets[0].events)


def _unless_prevented(
    points: WeakPoints, solver: Solver, name: str, states: States, listed: _Listed
) -> _Listed:
    """Each set's probability, less the cases in which another event prevents the top event."""
    failed, working = (np.tile(part[:, None], len(listed)) for part in states[:2])
    for column, (rows, _) in enumerate(listed):
        failed[list(rows), column], working[list(rows), column] = 1, 0
    holds, prevented = solver.diagram.probabilities(failed, working, [solver.roots[name]])
    if not prevented.any():
        return listed
    points.notes.append(
        f"An event can prevent '{name}', so a cut set is sure to cause it only if no other event "
        "occurs. A cut set's probability is that its events occur and the top event holds. An "
        "event that does more to prevent it than to cause it has a negative criticality."
    )
    joint = [(rows, chance * share) for (rows, chance), share in zip(listed, holds[0], strict=True)]
    return sorted(joint, key=lambda item: -item[1])


def _path_of(solver: Solver, name: str, events: tuple[str, ...]) -> list[str]:
    structure, model = solver.structure, solver.model
    order = structure.below([name])
    values = structure.evaluate(order, lambda variable: np.array(variable in events))
    reached = {name}
    for node in reversed(order):
        if node in reached and node in structure.gates:
            reached.update(item for item in structure.gates[node].inputs if values[item])
    return [node for node in model.below([name]) if node in reached]


def _importances(
    points: WeakPoints, solver: Solver, name: str, states: States, top: float
) -> list[Importance]:
    root, diagram = solver.roots[name], solver.diagram
    birnbaum = diagram.birnbaum(root, states.failed, states.working)
    given, given_not = diagram.conditionals(root, states.failed, states.working)
    unions = _union_probabilities(points, solver, name, states)
    below = set(solver.structure.below([name]))
    importances = [
        Importance(
            event,
            float(states.failed[row]),
            float(birnbaum[row]),
            _share(birnbaum[row] * states.failed[row], top),
            _share(unions[row], top),
            _ratio(given[row], top),
            _ratio(top, float(given_not[row])),
        )
        for row, event in enumerate(solver.variables)
        if event in below and solver.structure.variables[event].role != "failure_order"
    ]
    # Rounded, so that like events keep the model's order and not that of their last digits.
    return sorted(importances, key=lambda item: -float(f"{item.criticality or 0:.12g}"))


def _union_probabilities(points: WeakPoints, solver: Solver, name: str, states: States) -> Array:
    root, unknown = solver.roots[name], np.full(len(solver.variables), np.nan)
    if points.cut_set_count is None:
        return unknown
    try:
        if solver.diagram.is_coherent(root):
            return solver.diagram.cut_sets(root).union_probabilities(states.failed, states.working)
        reason = "it is not defined where an event can also prevent the top event"
    except TooLargeError as error:
        reason = error.cause
    points.notes.append(f"Fussell-Vesely importance is left out for '{name}': {reason}.")
    return unknown
