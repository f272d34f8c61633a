"""Bounds on the results, from draws of what the model takes from the log."""

from dataclasses import replace
from typing import Any

import numpy as np

from railrel.systems.model import Array, Distribution, Event, Rate, SystemModel
from railrel.systems.results.solver import Solver

_MOST_VALUES_AT_ONCE = 1_000_000
# A priority-and is integrated for each draw on a grid of thousands of times.
_DRAWS_AT_ONCE_IN_ORDER = 50


def bounds(
    solver: Solver, drawn: SystemModel, draws: int, times: Array, level: float, with_repair: bool
) -> Array:
    """Lower and upper quantiles, over the draws, of each node's chance of working."""
    is_ordered = any(gate.kind == "priority_and" for gate in drawn.gates.values())
    batch = _DRAWS_AT_ONCE_IN_ORDER if is_ordered else draws
    models = [_some_draws(drawn, slice(start, start + batch)) for start in range(0, draws, batch)]
    rows = max(len(solver.variables), len(solver.nodes))
    step = max(_MOST_VALUES_AT_ONCE // (rows * draws), 1)
    parts = []
    for start in range(0, len(times), step):
        some_times = times[start : start + step]
        batches = [solver.probabilities(some_times, with_repair, model)[1] for model in models]
        working = np.concatenate([b.reshape(len(b), -1, len(some_times)) for b in batches], axis=1)
        parts.append(np.quantile(working, [(1 - level) / 2, (1 + level) / 2], axis=1))
    return np.concatenate(parts, axis=-1)


def _some_draws(drawn: SystemModel, rows: slice) -> SystemModel:
    def taken(values: Any) -> Any:
        return values[rows] if np.ndim(values) else values

    def narrowed(event: Event) -> Event:
        law = event.law
        if isinstance(law, Rate):
            return replace(event, law=replace(law, rate=taken(law.rate), mttr=taken(law.mttr)))
        if isinstance(law, Distribution):
            parameters = {name: taken(values) for name, values in law.parameters.items()}
            return replace(event, law=replace(law, parameters=parameters, mttr=taken(law.mttr)))
        return event

    events = {name: narrowed(event) for name, event in drawn.events.items()}
    groups = tuple(
        group.with_betas(lambda beta: replace(beta, value=taken(beta.value)))
        for group in drawn.dependences
    )
    return replace(drawn, events=events, dependences=groups)
