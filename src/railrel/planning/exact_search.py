"""A search without tolerances, which confirms or corrects the solver's answer.

Decisions are taken one by one. A partial selection is dropped only if it must break a limit, must
end worse than the known answer, or is beaten by another. The second test is Lagrange's: for any
prices >= 0, goal >= goal + prices . (loads - limits), and the right side splits by decision.
Given a good answer and good prices, few selections survive.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railrel.planning.dominance import least_before, undominated
from railrel.planning.knapsack import Knapsack, Selection, best_row

_MOST_CELLS_AT_ONCE = 5_000_000
_MOST_CELLS = 40_000_000
_MOST_COMPARED_IN_PAIRS = 1_000

Trail = list[tuple[NDArray[np.intp], NDArray[np.intp]]]
"""For each step, each survivor's parent among those of the step before, and its option."""


@dataclass(frozen=True)
class Search:
    is_complete: bool
    selection: Selection | None = None
    """The best in all goals. After a complete search, None means that there is none."""


def lagrange_bound(knapsack: Knapsack, prices: NDArray[np.float64]) -> float:
    priced = knapsack.goals[:, 0] + knapsack.loads @ prices
    return float(knapsack.least(priced).sum() - prices @ knapsack.ceilings)


def search(knapsack: Knapsack, prices: NDArray[np.float64], known: float) -> Search:
    """`known` is the first goal of some allowed selection, or infinity."""
    tie = 2 * knapsack.rounding * min(known, knapsack.goals[:, 0].sum())
    error = 4 * knapsack.rounding * (known + prices @ knapsack.ceilings)
    gap = known - lagrange_bound(knapsack, prices) + error
    regrets = knapsack.excess(knapsack.goals[:, 0] + knapsack.loads @ prices)
    steps = [options[regrets[options] <= gap] for options in knapsack.options]
    if not all(len(options) for options in steps):
        return Search(False)
    figures = np.column_stack([knapsack.loads, knapsack.goals])
    count = len(knapsack.limits)
    ceilings = np.append(knapsack.ceilings, known + tie)
    least_to_come = _to_come([figures[options, : count + 1].min(axis=0) for options in steps])
    most_to_come = _to_come([knapsack.loads[options].max(axis=0) for options in steps])

    totals, regret = np.zeros((1, figures.shape[1])), np.zeros(1)
    trail: Trail = []
    cells = 0
    for options, least, most in zip(steps, least_to_come, most_to_come, strict=True):
        size = totals.size * len(options)
        cells += size
        if size > _MOST_CELLS_AT_ONCE or cells > _MOST_CELLS:
            return Search(False)
        parents, taken = np.nonzero(regret[:, None] + regrets[options] <= gap)
        taken = options[taken]
        totals, regret = totals[parents] + figures[taken], regret[parents] + regrets[taken]
        # Room that the decisions to come cannot fill is as good as spent, and its price is lost.
        unfillable = np.maximum(knapsack.limits - most - totals[:, :count], 0)
        regret += unfillable @ prices
        totals[:, :count] = np.maximum(totals[:, :count], knapsack.limits - most)
        is_viable = (totals[:, : count + 1] + least <= ceilings).all(axis=1) & (regret <= gap)
        kept = np.flatnonzero(is_viable)
        if not len(kept):
            return Search(True)
        if len(options) > 1:
            kept = kept[_unbeaten(totals[kept], count, tie, knapsack.rounding)]
        totals, regret = totals[kept], regret[kept]
        trail.append((parents[kept], taken[kept]))
    return Search(True, retrace(trail, best_row(totals[:, count:], knapsack.rounding)))


def retrace(trail: Trail, survivor: int) -> Selection:
    selection = []
    for parents, taken in reversed(trail):
        selection.append(taken[survivor])
        survivor = parents[survivor]
    return np.array(selection[::-1])


def _to_come(figures: list[NDArray[np.float64]]) -> NDArray[np.float64]:
    """For each decision, the sum over the decisions after it."""
    later = np.array([*figures[1:], np.zeros_like(figures[0])])
    return np.cumsum(later[::-1], axis=0)[::-1]


def _unbeaten(
    totals: NDArray[np.float64], count: int, tie: float, rounding: float
) -> NDArray[np.intp]:
    """Drops beaten rows where that is cheap. The first `count` columns are loads."""
    rows = np.arange(len(totals))
    open_limits = np.flatnonzero(np.ptp(totals[:, :count], axis=0) > 0)
    if len(open_limits) <= 1:
        order = np.lexsort((totals[:, count], *totals[:, open_limits].T))
        goal = totals[order, count]
        rows = np.sort(order[goal <= least_before(goal) + tie])
    if len(rows) <= _MOST_COMPARED_IN_PAIRS:
        return rows[undominated(totals[rows])]
    return rows[_distinct(totals[rows], rounding)]


def _distinct(totals: NDArray[np.float64], rounding: float) -> NDArray[np.intp]:
    """The first of each set of rows that differ only in the bits that rounding decides."""
    noisy_bits = int(np.log2(rounding / np.finfo(float).eps))
    keys = (totals.view(np.int64) + (1 << noisy_bits) // 2) >> noisy_bits
    order = np.lexsort(keys.T)
    is_new = np.diff(keys[order], axis=0, prepend=-1).any(axis=1)
    return np.sort(order[is_new])
