"""Shannon expansion: formulas split into cases, until they are independent and monotone.

The probability of a formula that each variable can only raise, or only lower, has its extremes at
two known corners of the variables' intervals. A variable that works both ways, or that ties two
formulas together, is a pivot: the formulas are rewritten once with it true and once with it false.
Sets of variables are bit masks over the rows of the logic's events.
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from railrel.errors import InputError
from railrel.risk.fuzzy import Cuts, Floats
from railrel.risk.variables import Chances
from railrel.systems.engine import FALSE, TRUE, Formula, Logic
from railrel.systems.engine.logic import ODD
from railrel.wording import some_of

MAX_CASES = 20_000
MAX_REWRITES = 1_000_000
MOST_ENUMERATED = 10
_MOST_VALUES = 4_000_000

Case = tuple[Formula, ...]


def rows_of(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class OverBudgetError(Exception):
    """Bounds that nobody asked for by name would take too long."""


class Effort:
    """Work done, in steps of about a microsecond. Counted and not timed, so that runs agree."""

    def __init__(self) -> None:
        self.spent, self.limit = 0.0, math.inf

    def spend(self, steps: float) -> None:
        self.spent += steps
        if self.spent > self.limit:
            raise OverBudgetError


class Polarities:
    """The variables that can raise each formula, and those that can lower it."""

    def __init__(self, logic: Logic) -> None:
        self.logic, self.effort = logic, Effort()
        self._nodes = [(0, 0)]

    def of(self, formula: Formula) -> tuple[int, int]:
        # Inputs have lower numbers than their gates, so one pass in order needs no recursion.
        while len(self._nodes) <= formula >> 1:
            self._nodes.append(self._of_node(len(self._nodes)))
        raising, lowering = self._nodes[formula >> 1]
        return (lowering, raising) if formula & 1 else (raising, lowering)

    def support(self, formula: Formula) -> int:
        raising, lowering = self.of(formula)
        return raising | lowering

    def two_way(self, formula: Formula) -> int:
        raising, lowering = self.of(formula)
        return raising & lowering

    def _of_node(self, node: int) -> tuple[int, int]:
        if node in self.logic.event_rows:
            return 1 << self.logic.event_rows[node], 0
        kind, inputs = self.logic.gates[node]
        raising = lowering = 0
        for up, down in map(self.of, inputs):
            raising, lowering = raising | up, lowering | down
        return (raising | lowering,) * 2 if kind == ODD else (raising, lowering)


class Expansion:
    """Formulas expanded on their pivots. `leaves` are the cases in which no pivot is left."""

    def __init__(
        self, polarities: Polarities, formulas: Sequence[Formula], pivots: int, place: str
    ) -> None:
        self._polarities, self._pivots, self._place = polarities, pivots, place
        self._rewritten: dict[tuple[int, Formula], dict[int, Formula]] = {}
        self._rewrites = 0
        self._start = tuple(formulas)
        self._splits: dict[Case, tuple[int, Case, Case]] = {}
        leaves: dict[Case, None] = {}
        pending = [self._start]
        while pending:
            case = pending.pop()
            if case in self._splits or case in leaves:
                continue
            row = self._first_pivot(case)
            if row is None:
                leaves[case] = None
            else:
                given = [tuple(self._given(f, row, value) for f in case) for value in (TRUE, FALSE)]
                self._splits[case] = (row, given[0], given[1])
                pending.extend(given)
                polarities.effort.spend(5 * len(case))
            if len(self._splits) > MAX_CASES or self._rewrites > MAX_REWRITES:
                raise self._refusal()
        self.leaves = list(leaves)

    def expectation(self, values: Cuts, variables: Chances) -> Cuts:
        """Bounds on the mean of a value that, in each leaf, lies within that row of `values`.

        The mean is linear in each pivot's probability, so trying both ends of each gives the exact
        bounds. Pivots beyond the first few take the worse end in each case by itself, which can
        only widen the bounds.
        """
        cases = len(self._splits) + len(self.leaves)
        affordable = (_MOST_VALUES // (cases * values.low.shape[-1]) or 1).bit_length() - 1
        fuzzy = [row for row in rows_of(self._pivots) if not variables[row].occurs.is_crisp]
        tried = fuzzy[: min(affordable, MOST_ENUMERATED)]
        corners = np.arange(1 << len(tried))[:, None]
        self._polarities.effort.spend(cases * (50 + corners.size / 4))
        is_high = {row: corners >> bit & 1 == 1 for bit, row in enumerate(tried)}
        return Cuts(
            self._extreme(values.low, variables, is_high, np.minimum).min(axis=0),
            self._extreme(values.high, variables, is_high, np.maximum).max(axis=0),
        )

    def _extreme(
        self,
        leaf_values: Floats,
        variables: Chances,
        is_high: dict[int, np.ndarray],
        worse: Callable[[Floats, Floats], Floats],
    ) -> Floats:
        values = dict(zip(self.leaves, leaf_values[:, None], strict=True))
        for case, (row, *outcomes) in sorted(self._splits.items(), key=lambda item: -item[1][0]):
            at_low, at_high = mixed(variables[row], *(values[outcome] for outcome in outcomes))
            is_tried = row in is_high
            values[case] = (
                np.where(is_high[row], at_high, at_low) if is_tried else worse(at_low, at_high)
            )
        return values[self._start]

    def _first_pivot(self, case: Case) -> int | None:
        held = 0
        for formula in case:
            held |= self._polarities.support(formula)
        return next(rows_of(held & self._pivots), None)

    def _given(self, formula: Formula, row: int, value: Formula) -> Formula:
        """`formula` with the variable of `row` replaced by the constant `value`."""
        logic, support = self._polarities.logic, self._polarities.support
        if not support(formula) >> row & 1:
            return formula
        known = self._rewritten.setdefault((row, value), {})
        pending = [formula >> 1]
        while pending:
            node = pending[-1]
            if node not in logic.gates:
                known[node] = value
            elif node not in known:
                kind, inputs = logic.gates[node]
                self._rewrites += len(inputs)
                self._polarities.effort.spend(3 + len(inputs))
                waiting = [f >> 1 for f in inputs if support(f) >> row & 1 and f >> 1 not in known]
                if waiting:
                    pending.extend(waiting)
                    continue
                changed = [known.get(f >> 1, f & ~1) ^ (f & 1) for f in inputs]
                known[node] = logic.gate(kind, changed)
            pending.pop()
        return known[formula >> 1] ^ (formula & 1)

    def _refusal(self) -> InputError:
        names = [str(self._polarities.logic.events[row]) for row in rows_of(self._pivots)]
        return InputError(
            self._place,
            f"the bounds cannot be guaranteed: {some_of(names)} can work both ways or be "
            "shared between branches, and their cases are too many to follow",
            "Make the fuzzy inputs crisp, or take out negations and shared events.",
        )


def mixed(chance: Chances, if_true: Floats, if_false: Floats) -> tuple[Floats, Floats]:
    """The mean of two values with the chance at its low end, and at its high end."""
    return (
        chance.occurs.low * if_true + chance.does_not_occur.high * if_false,
        chance.occurs.high * if_true + chance.does_not_occur.low * if_false,
    )
