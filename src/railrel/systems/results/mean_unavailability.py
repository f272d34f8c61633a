"""The mean of the saw-tooth that periodic tests give an unavailability."""

import math

import numpy as np
from numpy.typing import NDArray

from railrel.systems.model import PeriodicTest
from railrel.systems.results.solver import Solver

_MOST_VALUES = 20_000_000
_VALUES_AT_ONCE = 1_000_000
# Tanh-sinh nodes crowd towards the tests, after which repairs end within a small part of the gap.
_STEP = 1 / 8
_ANGLES = np.arange(-24, 25) * _STEP
_SHARES = (1 + np.tanh(np.pi / 2 * np.sinh(_ANGLES))) / 2
_WEIGHTS = _STEP * np.pi / 4 * np.cosh(_ANGLES) / np.cosh(np.pi / 2 * np.sinh(_ANGLES)) ** 2


def mean_unavailability(solver: Solver, node: str, mission: float) -> float | None:
    """From 0 to `mission`, integrated from test to test. None if there are too many tests."""
    laws = solver.model.laws_below([node])
    schedules = {(law.first_test, law.interval) for law in laws if isinstance(law, PeriodicTest)}
    size = len(_SHARES) * (len(solver.variables) + solver.diagram.node_count)
    if sum(mission / interval for _, interval in schedules) * size > _MOST_VALUES:
        return None
    tests = [np.arange(first, mission, interval) for first, interval in schedules]
    delays = [delay for law in laws if (delay := getattr(law, "delay", 0)) < mission]
    edges = np.unique(np.concatenate([[0, mission], delays, *tests]))
    row, widths = solver.nodes.index(node), np.diff(edges)

    def area(gaps: NDArray[np.intp]) -> float:
        times = edges[gaps, None] + widths[gaps, None] * _SHARES
        failed = solver.probabilities(times.ravel())[0][row].reshape(times.shape)
        return float(failed @ _WEIGHTS @ widths[gaps])

    batches = min(math.ceil(len(widths) * size / _VALUES_AT_ONCE), len(widths))
    return sum(map(area, np.array_split(np.arange(len(widths)), batches))) / mission
