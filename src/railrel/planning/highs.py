"""A knapsack as a mixed-integer program for SciPy's HiGHS.

HiGHS has absolute tolerances near 1e-6, to which a rate of 1e-9 is nothing. So each figure is
counted from the least that its decision must take, and each row is scaled to the room that it has.
"""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from railrel.planning.knapsack import Knapsack, Selection

_OBJECTIVE_SPAN = 1e6
_ROW_SPAN = 1e3
_OPTIMAL, _INFEASIBLE = 0, 2
_STANDARD_OUTPUT = 1
_ONE_REDIRECTION = threading.Lock()


@dataclass(frozen=True)
class Answer:
    selection: Selection | None
    """Within the limits only as far as HiGHS can tell."""
    bound: float
    """No selection has a lower first goal."""
    is_finished: bool


class Program:
    def __init__(self, knapsack: Knapsack, ceiling: float) -> None:
        """`ceiling` is a value of the first goal that some selection is known to reach."""
        self._knapsack = knapsack
        goal, loads = knapsack.excess(knapsack.goals[:, 0]), knapsack.excess(knapsack.loads)
        self._floor = float(knapsack.least(knapsack.goals[:, 0]).sum())
        room = np.maximum(knapsack.ceilings - knapsack.least(knapsack.loads).sum(axis=0), 0)
        # An option that cannot be taken must not set the scale for those that can.
        is_open = (loads <= room).all(axis=1)
        is_open &= goal <= ceiling * (1 + knapsack.rounding) - self._floor
        self._upper = is_open.astype(float)
        self._goal_unit = float((goal * is_open).max() or 1) / _OBJECTIVE_SPAN
        self._load_units = np.where(room > 0, room, 1) / _ROW_SPAN
        self._goal = goal * is_open / self._goal_unit
        self._loads = sparse.csr_array((loads * is_open[:, None] / self._load_units).T)
        self._one_each = sparse.csr_array(
            (np.ones(len(goal)), (knapsack.owners, np.arange(len(goal))))
        )

    def solve(self, seconds: float, nodes: int | None = None, margin: float = 0) -> Answer:
        """`margin` is the share of each row's room to leave unused."""
        constraints = [LinearConstraint(self._one_each, 1, 1)]
        if self._loads.shape[0]:
            constraints.append(LinearConstraint(self._loads, ub=_ROW_SPAN * (1 - margin)))
        options = {"mip_rel_gap": 0, "time_limit": seconds, "node_limit": nodes, "presolve": False}
        with _silenced():
            result = milp(
                self._goal,
                integrality=1,
                bounds=Bounds(0, self._upper),
                constraints=constraints,
                options=options,
            )
        selection = None if result.x is None else self._knapsack.lightest(-result.x)
        bound = self._floor + max(result.mip_dual_bound or 0, 0) * self._goal_unit
        return Answer(selection, bound, result.status in (_OPTIMAL, _INFEASIBLE))

    def prices(self) -> NDArray[np.float64]:
        """What a unit of each limit is worth in the first goal, were options divisible."""
        rows = self._loads.shape[0]
        if not rows:
            return np.zeros(0)
        with _silenced():
            result = linprog(
                self._goal,
                A_ub=self._loads,
                b_ub=np.full(rows, _ROW_SPAN),
                A_eq=self._one_each,
                b_eq=np.ones(self._one_each.shape[0]),
                bounds=np.column_stack([np.zeros_like(self._upper), self._upper]),
            )
        if result.status != _OPTIMAL:
            return np.zeros(rows)
        return np.maximum(-result.ineqlin.marginals, 0) * self._goal_unit / self._load_units


@contextmanager
def _silenced() -> Iterator[None]:
    """HiGHS prints some diagnostics from C whatever its options say, which would corrupt JSON."""
    c_library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    with _ONE_REDIRECTION, Path(os.devnull).open("wb") as nowhere:
        c_library.fflush(None)
        saved = os.dup(_STANDARD_OUTPUT)
        os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        try:
            yield
        finally:
            c_library.fflush(None)
            os.dup2(saved, _STANDARD_OUTPUT)
            os.close(saved)
