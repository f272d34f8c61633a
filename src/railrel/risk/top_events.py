"""A fuzzy top event's alpha-cuts, importances and ranked cut sets."""

from collections.abc import Callable

import numpy as np

from railrel.risk.bounds import Bounds, FormulaBounds
from railrel.risk.fuzzy import Cuts, Floats, distance
from railrel.risk.results import FuzzyImportance, FuzzyTop, RankedCutSet
from railrel.risk.shannon_expansion import rows_of
from railrel.systems.engine import Formula, TooLargeError

CUT_SET_LIMIT = 100
_SEARCH_DEPTHS = (200, 2000, 10_000)

Describe = Callable[[str], tuple[str, str] | None]
"""A variable's description and the basis of its probability. None if it is not an event."""


def solve_top(
    name: str, formula: Formula, place: str, bounds: Bounds, describe: Describe, cut_sets: bool
) -> FuzzyTop:
    top = FormulaBounds(bounds, formula, place)
    cuts = top.cuts(bounds.variables)
    rows = list(rows_of(bounds.polarities.support(formula)))
    modes = bounds.variables.occurs.low[:, -1]
    at_zero, at_mode = _distances(bounds, formula, top, rows, [np.zeros_like(modes), modes])
    names = [str(bounds.logic.events[row]) for row in rows]
    importances = [
        FuzzyImportance(event, *words, bounds.variables.occurs[row], *measures)
        for event, row, *measures in zip(names, rows, at_zero, at_mode, strict=True)
        if (words := describe(event))
    ]
    importances.sort(key=lambda item: (-item.importance, item.event))
    ranked, remark = _ranked_cut_sets(bounds, formula) if cut_sets else ([], "")
    return FuzzyTop(name, cuts, tuple(importances), tuple(ranked), remark)


def _distances(
    bounds: Bounds, formula: Formula, top: FormulaBounds, rows: list[int], targets: list[Floats]
) -> list[list[float]]:
    """For each set of targets, how far the top moves with one variable at a time at its target."""
    variables = bounds.variables
    if not bounds.polarities.two_way(formula):
        # The top is linear in each variable, so derivatives give all the changes at once, and
        # without the cancellation of subtracting two tops.
        lowering, diagram = bounds.lowering(formula), bounds.diagram([formula])
        corners = [variables.corner(lowering), variables.corner(~lowering)]
        slopes = [(corner[0], diagram.birnbaum(formula, *corner)) for corner in corners]
        return [
            distance(*(slope * (at - target[:, None]) for at, slope in slopes))[rows].tolist()
            for target in targets
        ]
    whole = top.cuts(variables)

    def moved(row: int, value: float) -> float:
        cuts = top.cuts(variables.with_row_at(row, value))
        return float(distance(cuts.low - whole.low, cuts.high - whole.high))

    return [[moved(row, target[row]) for row in rows] for target in targets]


def _ranked_cut_sets(bounds: Bounds, formula: Formula) -> tuple[list[RankedCutSet], str]:
    """The best by ranking value, found without listing all the others.

    The sets are listed by probability at each end of each alpha-cut. One that is on no list is,
    at every end, no more probable than that list's last, which caps its ranking value.
    """
    try:
        family = bounds.diagram([formula]).cut_sets(formula)
    except TooLargeError as error:
        return [], f"Cut sets are not ranked: {error.cause}."
    occurs = bounds.variables.occurs
    for depth in _SEARCH_DEPTHS:
        if family.count <= depth * len(bounds.alphas):
            every = family.most_probable(occurs.low[:, -1], family.count)
            return _ranked(bounds, {found.events for found in every})[:CUT_SET_LIMIT], ""
        lists = [
            [family.most_probable(column, depth) for column in end.T]
            for end in (occurs.low, occurs.high)
        ]
        cap = Cuts(*(np.array([found[-1].probability for found in end]) for end in lists))
        seen = {found.events for end in lists for listed in end for found in listed}
        least = cap.ranking_value * (1 - 1e-12)
        certain = [s for s in _ranked(bounds, seen) if s.probability.ranking_value >= least]
        if len(certain) >= CUT_SET_LIMIT:
            return certain[:CUT_SET_LIMIT], ""
    return certain, f"Only the first {len(certain)} cut sets could be ranked with certainty."


def _ranked(bounds: Bounds, sets: set[tuple[int, ...]]) -> list[RankedCutSet]:
    occurs = bounds.variables.occurs
    found = [
        RankedCutSet(
            tuple(sorted(str(bounds.logic.events[row]) for row in rows)),
            Cuts(occurs.low[list(rows)].prod(axis=0), occurs.high[list(rows)].prod(axis=0)),
        )
        for rows in sets
    ]
    return sorted(found, key=lambda item: (-item.probability.ranking_value, item.events))
