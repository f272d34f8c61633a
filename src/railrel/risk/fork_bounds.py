"""Bounds on a sum over an event tree's paths, with the branches of each fork adding up to one.

From the outcomes back to the start, each fork gives as much probability as its intervals allow to
its worst branches, or to its best. That is exact where every fork has inputs of its own. An input
used at several forks may take another value at each, which can only widen the bounds.
"""

from collections.abc import Callable, Mapping

import numpy as np

from railrel.risk.bounds import Bounds
from railrel.risk.fuzzy import Cuts, Floats
from railrel.risk.shannon_expansion import Expansion, mixed
from railrel.systems.engine import FALSE, Formula
from railrel.systems.event_trees.model import Outcome
from railrel.systems.event_trees.paths import WrittenOutTree
from railrel.systems.event_trees.splits import Arm, Split


def is_decided_by_one(split: Split, formulas: Mapping[Arm, Formula]) -> bool:
    """Whether the split is a single step, or a plain yes or no to one formula."""
    if len(split.arms) == 1:
        return True
    first, second, *others = split.arms
    is_plain = not others and first.weight is None and second.weight is None
    return is_plain and formulas[first] == formulas[second] ^ 1


def arm_weights(split: Split, alphas: Floats) -> list[Cuts]:
    """Each branch's probability as an interval. A `rest` branch has one minus the others."""
    certain = Cuts.constant(1, alphas)
    own = {arm: Cuts.of(arm.weight, alphas) if arm.weight else certain for arm in split.arms}
    taken = sum((own[arm] for arm in split.arms if not arm.takes_rest), Cuts.constant(0, alphas))
    return [taken.complement() if arm.takes_rest else own[arm] for arm in split.arms]


class ForkBounds:
    def __init__(
        self, tree: WrittenOutTree, formulas: Mapping[Arm, Formula], bounds: Bounds
    ) -> None:
        self._tree, self.formulas, self._bounds = tree, formulas, bounds
        asked = list(dict.fromkeys(formula & ~1 for formula in formulas.values()))
        self._expansion = Expansion(bounds.polarities, asked, self._pivots(), tree.root.place)
        cases = zip(*self._expansion.leaves, strict=True)
        self.chances = {
            formula: bounds.one_way(formula, own, bounds.variables)
            for formula, own in zip(asked, cases, strict=True)
        }
        self.weights = {split: arm_weights(split, bounds.alphas) for _, split in tree.splits}

    def total(self, values: Mapping[Arm, Cuts]) -> Cuts:
        """Bounds on the sum of each path's probability times the value of its last arm."""
        shape = (len(self._expansion.leaves), len(self._bounds.alphas))
        self._bounds.effort.spend(len(self._tree.splits) * (60 + shape[0] / 4))
        least = _Pass(self, {arm: cuts.low for arm, cuts in values.items()}, shape, -1)
        most = _Pass(self, {arm: cuts.high for arm, cuts in values.items()}, shape, 1)
        low, high = (walk.split(self._tree.root, {FALSE: False}) for walk in (least, most))
        return self._expansion.expectation(Cuts(low, high), self._bounds.variables)

    def _pivots(self) -> int:
        polarities, pivots = self._bounds.polarities, 0
        for route, split in self._tree.splits:
            earlier = {self.formulas[arm] & ~1 for _, arm in route}
            for formula in {self.formulas[arm] & ~1 for arm in split.arms}:
                support = polarities.support(formula)
                pivots |= polarities.two_way(formula) & self._bounds.fuzzy
                if not is_decided_by_one(split, self.formulas):
                    pivots |= support
                for other in earlier - {formula}:
                    pivots |= support & polarities.support(other)
        return pivots


class _Pass:
    """The greatest value below each split (`sign` 1) or the least (-1), by case and alpha."""

    def __init__(
        self, owner: ForkBounds, values: Mapping[Arm, Floats], shape: tuple[int, int], sign: int
    ) -> None:
        self.formulas, self.chances, self.weights = owner.formulas, owner.chances, owner.weights
        self.values, self.zeros, self.sign = values, np.zeros(shape), sign
        self.worse: Callable[..., Floats] = np.maximum if sign > 0 else np.minimum

    def split(self, split: Split, known: Mapping[Formula, bool]) -> Floats:
        if is_decided_by_one(split, self.formulas):
            return self._decided_by_one(split, known)
        values = np.array([self._below(arm, known) for arm in split.arms])
        # All the variables of these formulas are pivots, so each case opens or closes each arm.
        is_open = np.array([self._is_true(self.formulas[arm]) for arm in split.arms])
        low = is_open * np.array([cuts.low for cuts in self.weights[split]])[:, None]
        high = is_open * np.array([cuts.high for cuts in self.weights[split]])[:, None]
        rest = next((row for row, arm in enumerate(split.arms) if arm.takes_rest), None)
        if rest is not None:
            shares = _with_rest(low, high, self.sign * values, rest)
        elif split.tolerance is None:
            shares = high if self.sign > 0 else low
        else:
            shares = _adding_up(low, high, self.sign * values, self.sign)
        return (shares * values).sum(axis=0)

    def _decided_by_one(self, split: Split, known: Mapping[Formula, bool]) -> Floats:
        asked = self.formulas[split.arms[0]] & ~1
        answers = {True: self.zeros, False: self.zeros}
        for arm, weight in zip(split.arms, self.weights[split], strict=True):
            answer = self.formulas[arm] == asked
            if known.get(asked, answer) == answer:
                share = weight.high if self.sign > 0 else weight.low
                answers[answer] = share * self._below(arm, {**known, asked: answer})
        if asked in known:
            return answers[known[asked]]
        return self.worse(*mixed(self.chances[asked], answers[True], answers[False]))

    def _below(self, arm: Arm, known: Mapping[Formula, bool]) -> Floats:
        if isinstance(arm.then, Outcome):
            return self.zeros + self.values.get(arm, 0.0)
        return self.split(arm.then, known)

    def _is_true(self, formula: Formula) -> Floats:
        chances = self.chances[formula & ~1]
        return (chances.does_not_occur if formula & 1 else chances.occurs).low


def _filled(room: Floats, amount: Floats, priority: Floats) -> Floats:
    """`amount` shared among the branches up to their `room`, the greatest `priority` first."""
    order = np.argsort(-priority, axis=0, kind="stable")
    room = np.take_along_axis(room, order, axis=0)
    before = np.concatenate([np.zeros_like(room[:1]), room.cumsum(axis=0)[:-1]])
    poured = np.empty_like(room)
    np.put_along_axis(poured, order, np.clip(amount - before, 0, room), axis=0)
    return poured


def _adding_up(low: Floats, high: Floats, priority: Floats, sign: int) -> Floats:
    """The extreme branch probabilities whose sum lies between one and that of their modes."""
    modes = low[..., -1:]
    missing = 1 - modes.sum(axis=0)
    leeway = np.maximum(missing, 0) if sign > 0 else np.minimum(missing, 0)
    return low + _filled(high - low, (modes - low).sum(axis=0) + leeway, priority)


def _with_rest(low: Floats, high: Floats, priority: Floats, rest: int) -> Floats:
    """The extreme probabilities of a fork. `rest` goes last, so small ones keep their digits."""
    shares = low.copy()
    shares[rest] = 0
    room = np.where(priority > priority[rest], high - low, 0)
    shares += _filled(room, 1 - shares.sum(axis=0), priority)
    shares[rest] = np.maximum(1 - shares.sum(axis=0), 0)
    return shares
