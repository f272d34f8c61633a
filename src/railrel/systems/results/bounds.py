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
    """Lower and upper quantiles, over the draws, of each node's chance of working, widened."""
    is_ordered = any(gate.kind == "priority_and" for gate in drawn.gates.values())
    batch = _DRAWS_AT_ONCE_IN_ORDER if is_ordered else draws
    models = [_some_draws(drawn, slice(start, start + batch)) for start in range(0, draws, batch)]
    rows = max(len(solver.variables), len(solver.nodes))
    step = max(_MOST_VALUES_AT_ONCE // (rows * draws), 1)
    parts = []
    for start in range(0, len(times), step):
        some_times = times[start : start + step]
        batches = [solver.states(some_times, with_repair, model)[:2] for model in models]
        chances = [
            np.concatenate([b if b.ndim > 2 else b[:, None] for b in part], axis=1)
            for part in zip(*batches, strict=True)
        ]
        _, working = solver.probabilities_from(*chances)
        _, centre = solver.probabilities_from(*(np.median(part, axis=1) for part in chances))
        lower, median, upper = np.quantile(working, [(1 - level) / 2, 0.5, (1 + level) / 2], axis=1)
        parts.append(_widened(lower, median, upper, centre))
    return np.concatenate(parts, axis=-1)


def _widened(lower: Array, median: Array, upper: Array, centre: Array) -> Array:
    """The bounds, joined with those of draws whose hazard is scaled to put `median` at `centre`.

    `centre` is the figure with every block at its own median. Skewed rates add up to the sum of
    their means, which is right if the groups wander as much as each might, and too high if they
    are steady. That doubt is common to them all, so it does not shrink with their number.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = np.log(centre) / np.log(median)
    scale = np.where(np.isfinite(scale) & (scale > 0), scale, 1)
    return np.array([lower ** np.maximum(scale, 1), upper ** np.minimum(scale, 1)])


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
