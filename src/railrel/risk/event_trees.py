"""An event tree's sequences and risk. Events shared along a path are taken exactly."""

from collections.abc import Iterable
from functools import cached_property
from math import prod

from railrel.errors import InputError
from railrel.risk.bounds import Bounds
from railrel.risk.fork_bounds import ForkBounds, arm_weights, is_decided_by_one
from railrel.risk.fuzzy import Cuts
from railrel.risk.results import Scenario, SolvedTree
from railrel.systems.engine import Formula
from railrel.systems.event_trees.model import EventTree, FuzzyNumber, RiskModel
from railrel.systems.event_trees.paths import Path, Route, write_out
from railrel.systems.event_trees.splits import ROUNDING, Arm, Clause, Split, check_sum
from railrel.systems.formulas import Formulas

_ONE_AT_A_TIME = (
    "Exactly one branch must apply at a time: use `probability: rest`, ask one question a fork, "
    "or declare the events mutually exclusive."
)


class TreeLogic:
    """An event tree with the formula under which each arm is taken."""

    def __init__(self, tree: EventTree, formulas: Formulas) -> None:
        self.tree = tree
        self.written = write_out(tree)
        arms = [arm for _, split in self.written.splits for arm in split.arms]
        for arm in arms:
            _check_houses(arm, formulas)
        self.formulas = {
            arm: formulas.logic.all_of([_formula(clause, formulas) for clause in arm.clauses])
            for arm in arms
        }


def _check_houses(arm: Arm, formulas: Formulas) -> None:
    for name in arm.house_events:
        if name not in formulas.structure.houses:
            raise InputError(
                arm.place, f"'{name}' is not a house event", "Only house events can be set."
            )


def _formula(clause: Clause, formulas: Formulas) -> Formula:
    logic, houses = formulas.logic, dict(clause.houses)
    parts = [(formulas.of(item.name, houses), item.occurs) for item in clause.conditions]
    whole = logic.all_of([part if occurs else logic.negate(part) for part, occurs in parts])
    return whole if clause.holds else logic.negate(whole)


class TreeSolver:
    def __init__(
        self,
        logic: TreeLogic,
        risk: RiskModel,
        frequency: FuzzyNumber | None,
        bounds: Bounds,
        is_rough: bool = False,
    ) -> None:
        self.is_rough = is_rough
        self.tree, self.written, self.formulas = logic.tree, logic.written, logic.formulas
        self.bounds, self.alphas = bounds, bounds.alphas
        self.severities = {name: Cuts.of(n, self.alphas) for name, n in risk.severities.items()}
        self.frequency = Cuts.of(frequency, self.alphas) if frequency else None
        self.demands = self.frequency or Cuts.constant(1, self.alphas)

    def check_forks(self) -> None:
        """Check that the forks whose branches are events add up to one."""
        for route, split in self.written.splits:
            has_clauses = any(arm.clauses for arm in split.arms)
            is_plain = len(split.arms) == 2 and is_decided_by_one(split, self.formulas)
            if has_clauses and not is_plain and split.tolerance is not None:
                self._check_fork(route, split, split.tolerance)

    def solve(self) -> SolvedTree:
        self.bounds.effort.spend(100 * len(self.written.paths))
        by_sequence: dict[str, list[Path]] = {}
        for path in self.written.paths:
            by_sequence.setdefault(path.sequence, []).append(path)
        scenarios = tuple(self._scenario(name, paths) for name, paths in by_sequence.items())
        risk, interval_risk = self._totals() if scenarios[0].risk else (None, None)
        initiator = self.tree.initiating_event
        return SolvedTree(
            self.tree.name,
            self.tree.description,
            "frequency" if self.frequency else "initiating_event" if initiator else "demand",
            next((n for n in (initiator, self.tree.frequency) if isinstance(n, str)), None),
            scenarios,
            risk,
            interval_risk,
        )

    @property
    def initiator_probability(self) -> float:
        """The initiating event's probability, with every fuzzy number at its mode."""
        (arm,) = self.written.root.arms
        return self.bounds.modes([self.formulas[arm]])[0] * (arm.weight.mode if arm.weight else 1)

    def _check_fork(self, route: Route, split: Split, tolerance: float) -> None:
        logic = self.bounds.logic
        reached = logic.all_of(self.formulas[arm] for _, arm in route)
        taken = {arm: logic.all_of([reached, self.formulas[arm]]) for arm in split.arms}
        stranded = logic.all_of([reached, logic.negate(logic.any_of(taken.values()))])
        # Branches with numbers of their own may share out one condition between them.
        doubled = logic.at_least(2, (f for arm, f in taken.items() if arm.weight is None))
        whole, gap, overlap, *parts = self.bounds.modes(
            [reached, stranded, doubled, *taken.values()]
        )
        if whole == 0:
            return
        weights = [cuts.mode for cuts in arm_weights(split, self.alphas)]
        total = sum(weight * part for weight, part in zip(weights, parts, strict=True))
        check_sum(split, total / whole, _ONE_AT_A_TIME)
        # Beside one, a whole accident sequence that is lost or counted twice looks like rounding.
        rarest = min((part for part in parts if part > 0), default=whole)
        for flaw, words in ((gap, "no branch"), (overlap, "more than one branch")):
            if flaw > (tolerance + ROUNDING) * rarest:
                raise InputError(
                    split.place,
                    f"with probability {flaw / whole:.3g}, {words} of '{split.question}' applies, "
                    f"which is over {tolerance:g} of its rarest branch's {rarest / whole:.3g}",
                    _ONE_AT_A_TIME,
                )

    @cached_property
    def _paths(self) -> dict[Path, Cuts]:
        """Each path's probability: the product of its numbers and of its independent parts."""
        weights = {
            arm: weight
            for _, split in self.written.splits
            for arm, weight in zip(split.arms, arm_weights(split, self.alphas), strict=True)
        }
        parts = {
            path: self.bounds.independent_parts(self.formulas[arm] for _, arm in path.route)
            for path in self.written.paths
        }
        every = [part for own in parts.values() for part in own]
        rough = self.bounds.rough_cuts(every) if self.is_rough else {}
        self.bounds.modes([f for f in every if not (self.is_rough or self.bounds.is_fuzzy(f))])
        return {
            path: prod(
                [
                    *(weights[arm] for _, arm in path.route),
                    *(
                        rough.get(part) or self.bounds.cuts(part, path.outcome.place)
                        for part in own
                    ),
                ],
                start=Cuts.constant(1, self.alphas),
            )
            for path, own in parts.items()
        }

    @cached_property
    def _fork_bounds(self) -> ForkBounds:
        return ForkBounds(self.written, self.formulas, self.bounds)

    def _scenario(self, name: str, paths: list[Path]) -> Scenario:
        probability, _ = self._sum({path: Cuts.constant(1, self.alphas) for path in paths})
        outcome = paths[0].outcome
        severity = self.severities[outcome.severity] if outcome.severity else None
        return Scenario(
            name,
            next((path.outcome.description for path in paths if path.outcome.description), ""),
            tuple(path.description for path in paths),
            probability,
            probability * self.frequency if self.frequency else None,
            outcome.severity,
            severity,
            probability * self.demands * severity if severity else None,
        )

    def _totals(self) -> tuple[Cuts, Cuts]:
        paths = self.written.paths
        harms = {path: self.severities[path.outcome.severity or ""] for path in paths}
        respecting, interval = self._sum(harms)
        return respecting * self.demands, interval * self.demands

    def _sum(self, values: dict[Path, Cuts]) -> tuple[Cuts, Cuts]:
        """The sum of probability x value: with forks adding up to one, and as plain intervals."""
        interval = self._added(self._paths[path] * value for path, value in values.items())
        if self.is_rough or len(values) == 1 or all(self._paths[path].is_crisp for path in values):
            return interval, interval
        by_last_arm = {path.route[-1][1]: value for path, value in values.items()}
        return self._fork_bounds.total(by_last_arm).within(interval), interval

    def _added(self, terms: Iterable[Cuts]) -> Cuts:
        return sum(terms, Cuts.constant(0, self.alphas)).nested()
