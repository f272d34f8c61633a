"""The best selection of a knapsack: found by HiGHS, then checked by an exact search."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from railrel.planning.exact_search import lagrange_bound, search
from railrel.planning.highs import Program
from railrel.planning.knapsack import Knapsack, Selection

# The first node nearly always gives a plan from which the search is quicker than branching.
_NODE_LIMITS = (1, None)
_NODE_LIMITS_AMONG_TIES = (1,)
_MARGIN = 1e-5


@dataclass(frozen=True)
class Outcome:
    selection: Selection | None
    bound: float
    """No selection has a lower first goal."""
    is_proven: bool
    """It is proven that the selection is best or, without one, that the limits allow none."""
    has_settled_ties: bool = False


def solve(knapsack: Knapsack, deadline: float) -> Outcome:
    """`deadline` is a time on the monotonic clock."""
    if (knapsack.least(knapsack.loads).sum(axis=0) > knapsack.ceilings).any():
        return Outcome(None, np.inf, is_proven=True)
    ideal = knapsack.lightest(knapsack.goals[:, 0])
    known = knapsack.best([ideal, *map(knapsack.lightest, knapsack.loads.T)])
    first = latest = _minimise(knapsack, known, deadline, _NODE_LIMITS)
    while (
        first.is_proven
        and latest.selection is not None
        and not latest.has_settled_ties
        and knapsack.goals.shape[1] > 1
    ):
        knapsack = knapsack.among_ties(latest.selection)
        latest = _minimise(knapsack, latest.selection, deadline, _NODE_LIMITS_AMONG_TIES)
    return Outcome(latest.selection, first.bound, first.is_proven)


def _minimise(
    knapsack: Knapsack, known: Selection | None, deadline: float, node_limits: Sequence[int | None]
) -> Outcome:
    program = Program(knapsack, _value(knapsack, known))
    prices = program.prices()
    for nodes in node_limits:
        answer = program.solve(_seconds_until(deadline), nodes)
        is_misled = answer.selection is not None and not knapsack.allows(answer.selection)
        known = knapsack.best([known, answer.selection])
        if is_misled:
            safe = program.solve(_seconds_until(deadline), nodes, _MARGIN)
            known = knapsack.best([known, safe.selection])
        found = search(knapsack, prices, _value(knapsack, known))
        if found.is_complete:
            best = knapsack.best([found.selection, known])
            return Outcome(best, _value(knapsack, best), is_proven=True, has_settled_ties=True)
        if answer.is_finished or not _seconds_until(deadline):
            break
    bound = max(answer.bound, lagrange_bound(knapsack, prices))
    is_confirmed = not is_misled and (answer.selection is None) == (known is None)
    is_at_bound = _value(knapsack, known) <= bound * (1 + knapsack.rounding)
    return Outcome(known, bound, (answer.is_finished and is_confirmed) or is_at_bound)


def _value(knapsack: Knapsack, selection: Selection | None) -> float:
    return np.inf if selection is None else knapsack.value(selection)


def _seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0)
