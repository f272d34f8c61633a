"""Means over the saw-tooth that periodic tests give a node's figures."""

import math

import numpy as np

from railrel.systems.model import Array, PeriodicTest
from railrel.systems.results.solver import Solver

_MOST_VALUES = 20_000_000
_VALUES_AT_ONCE = 1_000_000
_LONGEST_CYCLE = 100
"""In the longest of the test intervals."""
# Tanh-sinh nodes crowd towards the tests, after which repairs end within a small part of the gap.
_STEP = 1 / 8
_ANGLES = np.arange(-24, 25) * _STEP
_SHARES = (1 + np.tanh(np.pi / 2 * np.sinh(_ANGLES))) / 2
_WEIGHTS = _STEP * np.pi / 4 * np.cosh(_ANGLES) / np.cosh(np.pi / 2 * np.sinh(_ANGLES)) ** 2


def mean_unavailability(solver: Solver, node: str, mission: float) -> float | None:
    """From 0 to `mission`. None if there are too many tests."""
    batches = quadrature(solver, node, 0, mission)
    if batches is None:
        return None
    row = solver.nodes.index(node)
    areas = (solver.probabilities(times)[0][row] @ weights for times, weights in batches)
    return float(sum(areas)) / mission


def common_cycle(intervals: list[float]) -> float:
    """The time after which all the tests repeat; if that is very long, one when they nearly do."""
    lengths = max(intervals) * np.arange(1, _LONGEST_CYCLE + 1)
    tests = lengths[:, None] / np.unique(intervals)
    misfit = np.abs(1 - np.round(tests) / tests).max(axis=1)
    return float(lengths[np.maximum(misfit, 1e-9).argmin()])


def quadrature(
    solver: Solver, node: str, start: float, end: float
) -> list[tuple[Array, Array]] | None:
    """Batches of times and weights that integrate from test to test. None if there are too many."""
    laws = solver.model.laws_below([node])
    schedules = {(law.first_test, law.interval) for law in laws if isinstance(law, PeriodicTest)}
    size = len(_SHARES) * (len(solver.variables) + solver.diagram.node_count)
    if sum((end - start) / interval for _, interval in schedules) * size > _MOST_VALUES:
        return None
    tests = [
        first + interval * np.arange(max((start - first) // interval, 0), (end - first) / interval)
        for first, interval in schedules
    ]
    delays = [getattr(law, "delay", 0) for law in laws]
    edges = np.unique(np.concatenate([[start, end], delays, *tests]).clip(start, end))
    widths = np.diff(edges)[:, None]
    times, weights = edges[:-1, None] + widths * _SHARES, widths * _WEIGHTS
    count = min(math.ceil(len(widths) * size / _VALUES_AT_ONCE), len(widths))
    batches = np.array_split(np.arange(len(widths)), count)
    return [(times[gaps].ravel(), weights[gaps].ravel()) for gaps in batches]
