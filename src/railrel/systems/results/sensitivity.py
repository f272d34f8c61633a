"""How far the results move with beta, and with what the log leaves uncertain."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from railrel.errors import InputError
from railrel.systems.common_cause import is_runaway
from railrel.systems.model import Array, Beta, Dependence, SystemModel
from railrel.systems.results.solver import Solver, number

SWEPT_BETAS = (0.0, 0.001, 0.01, 0.02, 0.05, *(step / 10 for step in range(1, 11)))

_MOST_VALUES_AT_ONCE = 2_000_000


class SweepPoint(NamedTuple):
    dependence: str
    node: str
    beta: float
    is_stated: bool
    probability: float | None
    reliability: float | None


def sweep_betas(solver: Solver, tops: tuple[str, ...]) -> list[SweepPoint]:
    """Each group in turn with all its betas at one value, the other groups as they are."""
    model = solver.model
    groups = [group for group in model.dependences if group.betas()]
    below = {top: set(model.below([top])) for top in tops if groups}
    time = np.array(model.mission_times[:1])
    points = []
    for group in groups:
        stated = {beta.value for beta in group.betas() if beta.value is not None}
        affected = [top for top in tops if below[top].intersection(group.affected())]
        for beta in sorted({*SWEPT_BETAS, *stated}):
            variant = _with_beta(model, group, beta)
            if variant is None:
                continue
            try:
                failed = solver.probabilities(time, model=variant)[0][:, 0]
                working = solver.probabilities(time, with_repair=False, model=variant)[1][:, 0]
            except InputError:
                # At this beta mutually exclusive events no longer fit together.
                continue
            for top in affected:
                row = solver.nodes.index(top)
                figures = number(failed[row]), number(working[row])
                points.append(SweepPoint(group.name, top, beta, stated == {beta}, *figures))
    return [point for point in points if point.probability is not None]


def _with_beta(model: SystemModel, group: Dependence, value: float) -> SystemModel | None:
    changed = group.with_betas(lambda _: Beta(value))
    if is_runaway(changed):
        return None
    groups = tuple(changed if other is group else other for other in model.dependences)
    return replace(model, dependences=groups)


def bounds(
    solver: Solver, drawn: SystemModel, draws: int, times: Array, level: float, with_repair: bool
) -> Array:
    """Lower and upper quantiles, over the draws, of each node's chance of working."""
    rows = max(len(solver.variables), len(solver.nodes))
    step = max(_MOST_VALUES_AT_ONCE // (rows * draws), 1)
    parts = []
    for start in range(0, len(times), step):
        working = solver.probabilities(times[start : start + step], with_repair, drawn)[1]
        working = working if working.ndim == 3 else working[:, None, :]
        parts.append(np.quantile(working, [(1 - level) / 2, (1 + level) / 2], axis=1))
    return np.concatenate(parts, axis=-1)
