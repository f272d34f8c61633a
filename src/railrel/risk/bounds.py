"""Guaranteed alpha-cuts of the probabilities of formulas."""

from collections.abc import Iterable, Sequence

import numpy as np

from railrel.risk.fuzzy import Cuts, Floats
from railrel.risk.shannon_expansion import Expansion, Polarities, rows_of
from railrel.risk.variables import Chances
from railrel.systems.engine import Diagram, Formula, Logic


class Bounds:
    """The alpha-cuts of any formula of a logic, from those of its events."""

    def __init__(self, logic: Logic, variables: Chances, place: str, node_limit: int) -> None:
        self.logic, self.variables = logic, variables
        self._place, self._node_limit = place, node_limit
        self.polarities = Polarities(logic)
        self.effort = self.polarities.effort
        self.alphas = variables.occurs.alphas
        is_fuzzy = (variables.occurs.low != variables.occurs.high).any(axis=1)
        self.fuzzy = sum(1 << row for row in np.flatnonzero(is_fuzzy).tolist())
        self._modes: dict[Formula, float] = {}
        self._cuts: dict[Formula, Cuts] = {}
        self._diagrams: dict[tuple[Formula, ...], Diagram] = {}

    def is_fuzzy(self, formula: Formula) -> bool:
        return bool(self.polarities.support(formula) & self.fuzzy)

    def diagram(self, roots: Iterable[Formula]) -> Diagram:
        key = tuple(dict.fromkeys(roots))
        if key not in self._diagrams:
            self.effort.spend(300 + 20 * sum(self.polarities.support(f).bit_count() for f in key))
            self._diagrams[key] = Diagram(self.logic, key, self._place, self._node_limit)
            self.effort.spend(10 * self._diagrams[key].node_count)
        return self._diagrams[key]

    def modes(self, formulas: Sequence[Formula]) -> list[float]:
        """Exact probabilities at the modes. Formulas asked for together are compiled together."""
        if missing := list(dict.fromkeys(f for f in formulas if f not in self._modes)):
            at_modes = self.variables.occurs.low[:, -1], self.variables.does_not_occur.low[:, -1]
            found, _ = self.diagram(missing).probabilities(*at_modes)
            self._modes.update(zip(missing, found.tolist(), strict=True))
        return [self._modes[formula] for formula in formulas]

    def cuts(self, formula: Formula, place: str) -> Cuts:
        if formula not in self._cuts:
            if self.is_fuzzy(formula):
                self._cuts[formula] = FormulaBounds(self, formula, place).cuts(self.variables)
            else:
                self._cuts[formula] = Cuts.constant(self.modes([formula])[0], self.alphas)
        return self._cuts[formula]

    def rough_cuts(self, formulas: Iterable[Formula]) -> dict[Formula, Cuts]:
        """As sure as `cuts` and wider, but at about the cost of the modes."""
        diagram = self.diagram(formulas)
        occurs, spared = self.variables.occurs, self.variables.does_not_occur
        low = diagram.path_sums(occurs.low, spared.low)
        high = diagram.path_sums(occurs.high, spared.high)
        return {f: Cuts(low[row], high[row]).nested() for row, f in enumerate(diagram.roots)}

    def independent_parts(self, formulas: Iterable[Formula]) -> list[Formula]:
        """Conjunctions that share no variable, and together are that of `formulas`."""
        parts: list[tuple[int, list[Formula]]] = []
        for formula in dict.fromkeys(formulas):
            support = self.polarities.support(formula)
            joined, members = support, []
            for mask, others in parts:
                if mask & support:
                    joined |= mask
                    members += others
            parts = [part for part in parts if not part[0] & support]
            parts.append((joined, [*members, formula]))
        return [self.logic.all_of(members) for _, members in parts]

    def lowering(self, formula: Formula) -> np.ndarray:
        """For each variable, whether it can lower the formula."""
        flags = np.zeros(len(self.logic.events), dtype=bool)
        flags[list(rows_of(self.polarities.of(formula)[1]))] = True
        return flags

    def one_way(self, whole: Formula, cases: Sequence[Formula], variables: Chances) -> Chances:
        """Bounds for each case of `whole`. A case is monotone in each fuzzy variable."""
        lowering = self.lowering(whole)
        least, most = variables.corner(lowering), variables.corner(~lowering)
        occurs, does_not_occur = (np.stack(pair, axis=1) for pair in zip(least, most, strict=True))
        holds, fails = self.diagram(cases).probabilities(occurs, does_not_occur, cases)
        return Chances(_between(holds[:, 0], holds[:, 1]), _between(fails[:, 1], fails[:, 0]))


def _between(low: Floats, high: Floats) -> Cuts:
    return Cuts(np.minimum(low, high), np.maximum(low, high))


class FormulaBounds:
    """One formula, prepared for its bounds under the model's alpha-cuts or narrower ones."""

    def __init__(self, bounds: Bounds, formula: Formula, place: str) -> None:
        self._bounds, self._formula = bounds, formula
        pivots = bounds.polarities.two_way(formula) & bounds.fuzzy
        self._expansion = Expansion(bounds.polarities, [formula], pivots, place)

    def cuts(self, variables: Chances) -> Cuts:
        cases = [case for (case,) in self._expansion.leaves]
        leaves = self._bounds.one_way(self._formula, cases, variables)
        return self._expansion.expectation(leaves.occurs, variables).nested()
