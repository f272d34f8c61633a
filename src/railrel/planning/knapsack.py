"""The multiple-choice knapsack problem that every allocation comes down to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Selection = NDArray[np.intp]
"""One option of each decision, as rows of the knapsack's arrays."""


@dataclass(frozen=True)
class Knapsack:
    """Take one option per decision so that the summed loads stay within the limits."""

    starts: NDArray[np.intp]
    """The first row of each decision's options."""
    goals: NDArray[np.float64]
    """As (option, goal). The first goal is minimised; each later one breaks the ties left."""
    loads: NDArray[np.float64]
    """As (option, limit): what each option uses of each limit, such as the budget."""
    limits: NDArray[np.float64]
    rounding: float
    """Totals that differ by less than this share are equal."""

    @cached_property
    def owners(self) -> NDArray[np.intp]:
        """The decision of each option."""
        sizes = np.diff(self.starts, append=len(self.goals))
        return np.repeat(np.arange(len(self.starts)), sizes)

    @cached_property
    def options(self) -> list[NDArray[np.intp]]:
        return [np.arange(*ends) for ends in pairwise([*self.starts, len(self.goals)])]

    @property
    def ceilings(self) -> NDArray[np.float64]:
        """The limits with room for rounding: 0.1 + 0.2 is within a budget of 0.3."""
        return self.limits * (1 + self.rounding)

    def least(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """Each decision's least of a figure, or of each column of figures."""
        return np.minimum.reduceat(values, self.starts, axis=0)

    def excess(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        return values - self.least(values)[self.owners]

    def lightest(self, values: NDArray[np.float64]) -> Selection:
        """The selection with the least of one figure, whatever the limits."""
        return np.lexsort((*self.goals.T[::-1], values, self.owners))[self.starts]

    def value(self, selection: Selection) -> float:
        return float(self.goals[selection, 0].sum())

    def allows(self, selection: Selection) -> bool:
        return bool((self.loads[selection].sum(axis=0) <= self.ceilings).all())

    def best(self, selections: Sequence[Selection | None]) -> Selection | None:
        """The best of those that keep the limits."""
        allowed = [one for one in selections if one is not None and self.allows(one)]
        if not allowed:
            return None
        totals = np.array([self.goals[selection].sum(axis=0) for selection in allowed])
        return allowed[best_row(totals, self.rounding)]

    def among_ties(self, selection: Selection) -> "Knapsack":
        """The problem of the next goal, among the selections as good as this one in the first."""
        return replace(
            self,
            goals=self.goals[:, 1:],
            loads=np.column_stack([self.loads, self.goals[:, 0]]),
            limits=np.append(self.limits, self.value(selection)),
        )


def best_row(totals: NDArray[np.float64], rounding: float) -> int:
    """The row least in the first column. Ties go to the next column, and at last by position."""
    rows = np.arange(len(totals))
    for column in totals.T:
        rows = rows[column[rows] <= column[rows].min() * (1 + rounding)]
    return int(rows[0])
