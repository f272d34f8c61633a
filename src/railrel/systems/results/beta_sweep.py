"""How far the results move with beta."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from railrel.errors import InputError
from railrel.systems.common_cause import is_runaway
from railrel.systems.laws import is_repaired
from railrel.systems.model import Beta, Dependence, SystemModel
from railrel.systems.references import dependents
from railrel.systems.results.curves import unrepaired_probabilities, why_no_life
from railrel.systems.results.solver import Solver, Solvers, number

SWEPT_BETAS = (0.0, 0.001, 0.01, 0.02, 0.05, *(step / 10 for step in range(1, 11)))


class SweepPoint(NamedTuple):
    dependence: str
    node: str
    beta: float
    is_stated: bool
    probability: float | None
    reliability: float | None


def sweep_betas(solvers: Solvers, tops: tuple[str, ...]) -> list[SweepPoint]:
    """The results with one group's betas set to each value in turn, and the others unchanged."""
    model = solvers.adjusted.model
    points = []
    for group in (group for group in model.dependences if group.betas()):
        stated = {beta.value for beta in group.betas() if beta.value is not None}
        reached = dependents(model, group.affected())
        has_life = {top: why_no_life(solvers, top) is None for top in tops if top in reached}
        solver = solvers.adjusted
        if any(beta.value is None for beta in group.betas()):
            # The log gave no beta, so the sweep is all that there is to go by.
            solver = Solver(_with_beta(model, group, 0.0) or model, tops, solver.node_limit)
        for beta in sorted({*SWEPT_BETAS, *stated}):
            results = _at_mission(solver, _with_beta(model, group, beta))
            for top, (failed, working) in results.items():
                if top in has_life and failed is not None:
                    figures = failed, working if has_life[top] else None
                    points.append(SweepPoint(group.name, top, beta, stated == {beta}, *figures))
    return points


def _at_mission(
    solver: Solver, model: SystemModel | None
) -> dict[str, tuple[float | None, float | None]]:
    """Each node's probability and reliability; nothing if the model is not defined."""
    if model is None:
        return {}
    time = np.array(model.mission_times[:1])
    try:
        failed, working = solver.probabilities(time, model=model)
    except InputError:
        # At this beta mutually exclusive events no longer fit together.
        return {}
    if any(is_repaired(event.law) for event in model.events.values()):
        working = unrepaired_probabilities(solver, time, model)[1]
    rows = enumerate(solver.nodes)
    return {node: (number(failed[row, 0]), number(working[row, 0])) for row, node in rows}


def _with_beta(model: SystemModel, group: Dependence, value: float) -> SystemModel | None:
    changed = group.with_betas(lambda _: Beta(value))
    if is_runaway(changed):
        return None
    groups = tuple(changed if other is group else other for other in model.dependences)
    return replace(model, dependences=groups)
