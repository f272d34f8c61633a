"""A model's event trees and fuzzy top events, solved at one time."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from railrel.errors import InputError
from railrel.risk.bounds import Bounds
from railrel.risk.event_trees import TreeLogic, TreeSolver
from railrel.risk.fuzzy import alpha_levels
from railrel.risk.results import FuzzyTop, RiskResults, SolvedTree
from railrel.risk.shannon_expansion import OverBudgetError
from railrel.risk.top_events import solve_top
from railrel.risk.variables import fuzzy_events, variable_chances
from railrel.solver_limits import DEFAULT_NODE_LIMIT
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.formulas import Formulas
from railrel.systems.laws import changes_with_time, is_repaired
from railrel.systems.model import Distribution, House, Law, SystemModel
from railrel.systems.quantification import Quantifier
from railrel.systems.results.solver import unquantified_names
from railrel.systems.structure import build_structure, copy_count
from railrel.wording import figure

# From here on, a steady stream of demands numbers a tenth more than the chance of at least one.
_LIKELY_TO_RECUR = 0.18
# The narrowest bounds by default may take so many times a tree's own work, and about a second.
_MOST_SLOWING, _SPARE_STEPS = 1.5, 2e6


@dataclass(frozen=True)
class FittedTriangles:
    """The fuzzy numbers that fitted groups give, by event."""

    probabilities: Mapping[str, FuzzyNumber] = field(default_factory=dict)
    """Of one copy. A copy with an age of its own is here under its own name."""
    counts: Mapping[str, FuzzyNumber] = field(default_factory=dict)
    """The expected failures of all copies."""
    unbounded: tuple[str, ...] = ()
    """Events that stay crisp, because their fits have no bounds."""
    variables: Mapping[str, FuzzyNumber] = field(default_factory=dict)
    """By the engine's variable, for events that have no triangle of their own."""

    def joined(self, other: "FittedTriangles") -> "FittedTriangles":
        return FittedTriangles(
            {**self.probabilities, **other.probabilities},
            {**self.counts, **other.counts},
            (*self.unbounded, *other.unbounded),
            {**self.variables, **other.variables},
        )


def solve_risk(
    model: SystemModel,
    time: float,
    cut_sets: bool = True,
    node_limit: int | None = None,
    fitted: FittedTriangles | None = None,
    in_trees: FittedTriangles | None = None,
) -> RiskResults:
    """`in_trees` are further triangles, for the event trees alone."""
    limit = node_limit or DEFAULT_NODE_LIMIT
    solver = _Solver(model, time, fitted or FittedTriangles(), fuzzy_events(model), limit)
    trees = solver.trees(check_forks=True)
    if in_trees and (in_trees.probabilities or in_trees.counts or in_trees.variables):
        trees = solver.with_bounds(trees, in_trees)
    # Exclusions stay: they are logic and not common cause, and a fork may rest on them.
    kept = tuple(group for group in model.dependences if group.kind == "mutually_exclusive")
    if trees and kept != model.dependences:
        apart = _Solver(replace(model, dependences=kept), time, FittedTriangles(), {}, limit)
        pairs = zip(trees, apart.trees(check_forks=False), strict=True)
        trees = tuple(replace(tree, independent=independent) for tree, independent in pairs)
    return RiskResults(time, model.risk.severity_unit, solver.tops(cut_sets), trees)


def _has_no_steady_rate(law: Law | None) -> bool:
    if not isinstance(law, Distribution) or law.model.is_process or law.is_in_service:
        return False
    return not law.model.has_constant_rate or law.delay > 0


class _Solver:
    def __init__(
        self,
        model: SystemModel,
        time: float,
        fitted: FittedTriangles,
        stated: Mapping[str, FuzzyNumber],
        node_limit: int,
        has_tops: bool = True,
    ) -> None:
        self.model, self.time, self.fitted, self.node_limit = model, time, fitted, node_limit
        unknown = unquantified_names(model)
        given = {**stated, **fitted.probabilities}
        self.triangles = {name: given[name] for name in given if name not in unknown}
        self.structure = build_structure(model)
        self.formulas = Formulas(self.structure)
        tops = model.top_names() if self.triangles and has_tops else ()
        self.top_formulas = {name: self.formulas.of(name) for name in tops if name not in unknown}
        self.tree_logics = [TreeLogic(tree, self.formulas) for tree in model.risk.event_trees]
        logic, alphas = self.formulas.logic, alpha_levels(model.risk.alpha_steps)
        names = [str(name) for name in logic.events]
        chances = variable_chances(
            model, self.structure, names, time, self.triangles, alphas, fitted.variables
        )
        self.bounds = Bounds(logic, chances, model.place, node_limit)
        self._tree_steps: list[float] = []

    def tops(self, cut_sets: bool) -> tuple[FuzzyTop, ...]:
        fuzzy = (
            name for name, formula in self.top_formulas.items() if self.bounds.is_fuzzy(formula)
        )
        return tuple(self._top(name, cut_sets) for name in fuzzy)

    def trees(self, check_forks: bool) -> tuple[SolvedTree, ...]:
        solved = []
        for logic in self.tree_logics:
            solver, before = self._tree_solver(logic), self.bounds.effort.spent
            if check_forks:
                solver.check_forks()
            solved.append(replace(solver.solve(), caution=self._caution(solver)))
            self._tree_steps.append(self.bounds.effort.spent - before)
        return tuple(solved)

    def with_bounds(
        self, trees: tuple[SolvedTree, ...], more: FittedTriangles
    ) -> tuple[SolvedTree, ...]:
        """Its `trees` with more triangles, which must not get any of them refused."""
        fitted, limit = self.fitted.joined(more), self.node_limit
        wider = _Solver(self.model, self.time, fitted, self.triangles, limit, has_tops=False)
        spare = _SPARE_STEPS / len(trees) ** 0.5
        return tuple(
            wider._within(_MOST_SLOWING * steps + spare, logic, tree)
            for tree, logic, steps in zip(trees, wider.tree_logics, self._tree_steps, strict=True)
        )

    def _within(self, steps: float, logic: TreeLogic, tree: SolvedTree) -> SolvedTree:
        """`tree` with the narrowest bounds that so many steps can find, or else with rough ones."""
        effort = self.bounds.effort
        for is_rough in (False, True):
            effort.limit = math.inf if is_rough else effort.spent + steps
            with suppress(InputError, OverBudgetError):
                return replace(self._tree_solver(logic, is_rough).solve(), caution=tree.caution)
        return replace(tree, lacks_log_bounds=True)

    def _tree_solver(self, logic: TreeLogic, is_rough: bool = False) -> TreeSolver:
        return TreeSolver(logic, self.model.risk, self._frequency(logic), self.bounds, is_rough)

    def _top(self, name: str, cut_sets: bool) -> FuzzyTop:
        formula = self.top_formulas[name]
        place = (self.model.gates.get(name) or self.model.events[name]).place
        if self.structure.unconstrained.keys().isdisjoint(self.model.below([name])):
            return solve_top(name, formula, place, self.bounds, self._describe, cut_sets)
        # An exclusion's variables are conditional chances, which would be misread as its events'.
        top = self._without_exclusions._top(name, cut_sets)
        remark = (
            "The cut sets and importances take mutually exclusive events as independent; the "
            f"probability does not. {top.remark}"
        )
        return replace(top, probability=self.bounds.cuts(formula, place), remark=remark.strip())

    @cached_property
    def _without_exclusions(self) -> "_Solver":
        kept = tuple(g for g in self.model.dependences if g.kind != "mutually_exclusive")
        model = replace(self.model, dependences=kept, tops=tuple(self.top_formulas))
        return _Solver(model, self.time, self.fitted, self.triangles, self.node_limit)

    def _caution(self, solver: TreeSolver) -> str:
        name = solver.tree.initiating_event
        if not isinstance(name, str) or solver.tree.frequency is not None:
            return ""
        laws = self.model.laws_below([name])
        if any(map(is_repaired, laws)):
            meaning = "rests on repaired events, so it counts only if it holds at the mission time"
        elif any(map(changes_with_time, laws)) and solver.initiator_probability > _LIKELY_TO_RECUR:
            meaning = (
                f"has the probability {figure(solver.initiator_probability)}, and counts once "
                "however often it occurs"
            )
        else:
            return ""
        return (
            f"The initiating event '{name}' {meaning}. If each failure is a demand, the risk is "
            "higher: use `frequency`."
        )

    def _describe(self, variable: str) -> tuple[str, str] | None:
        found = self.structure.variables[variable]
        if found.role == "failure_order":
            return None
        if len(found.units) != 1:
            return "", ""
        event = self.model.events[found.units[0].event]
        triangle = self.triangles.get(event.name)
        return event.description, triangle.basis if triangle else ""

    def _frequency(self, logic: TreeLogic) -> FuzzyNumber | None:
        name = logic.tree.frequency
        if not isinstance(name, str):
            return name
        self._check_frequency(name, logic)
        if name in self.fitted.counts:
            return self.fitted.counts[name]
        if triangle := self.triangles.get(name):
            copies = copy_count(self.model.events[name])
            return FuzzyNumber(
                copies * triangle.low, copies * triangle.mode, copies * triangle.high
            )
        quantifier = Quantifier(self.model, self.structure)
        return FuzzyNumber.crisp(quantifier.expected_failures(name, self.time))

    def _check_frequency(self, name: str, logic: TreeLogic) -> None:
        remedy = f"Write `initiating_event: {name}` instead, which takes its probability."
        event = self.model.events.get(name)
        if event is None or isinstance(event.law, House):
            cause = f"a frequency is a number or a basic event's count of failures, not '{name}'"
            each = "Or give each cause an event tree of its own, with a shared subtree."
            raise InputError(logic.tree.place, cause, f"{remedy} {each}")
        if _has_no_steady_rate(event.law):
            raise InputError(
                logic.tree.place,
                f"'{name}' starts the mission at a known age, so it does not fail at its long-run "
                "rate, from which a frequency is counted",
                f"{remedy} Or give '{name}' `state: in_service`, with no `age` or `delay`.",
            )
        own = set(self.structure.below([name]))
        for arm in logic.formulas:
            asked = [item.name for clause in arm.clauses for item in clause.conditions]
            if not own.isdisjoint(self.structure.below(asked)):
                raise InputError(
                    arm.place,
                    f"this branch shares a cause with '{name}', whose count of failures is the "
                    "tree's frequency, and a count cannot carry that dependence",
                    remedy,
                )
