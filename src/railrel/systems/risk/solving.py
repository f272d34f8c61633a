"""A model's event trees and fuzzy top events, solved at one time."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from railrel.errors import InputError
from railrel.systems.engine import DEFAULT_NODE_LIMIT
from railrel.systems.formulas import Formulas
from railrel.systems.model import House, SystemModel
from railrel.systems.quantities import Quantifier
from railrel.systems.results.solver import unquantified_names
from railrel.systems.risk.bounds import Bounds
from railrel.systems.risk.event_trees import TreeLogic, TreeSolver
from railrel.systems.risk.fuzzy import alpha_levels
from railrel.systems.risk.model import FuzzyNumber
from railrel.systems.risk.results import FuzzyTop, RiskResults, SolvedTree
from railrel.systems.risk.top_events import solve_top
from railrel.systems.risk.variables import fuzzy_events, variable_chances
from railrel.systems.structure import build_structure, copy_count


@dataclass(frozen=True)
class FittedTriangles:
    """What the bounds of fitted groups make fuzzy, by event."""

    probabilities: Mapping[str, FuzzyNumber] = field(default_factory=dict)
    """Of one copy."""
    counts: Mapping[str, FuzzyNumber] = field(default_factory=dict)
    """The expected failures of all copies."""
    unbounded: tuple[str, ...] = ()
    """Events that stay crisp, because their fits have no bounds."""


def solve_risk(
    model: SystemModel,
    time: float,
    cut_sets: bool = True,
    node_limit: int | None = None,
    fitted: FittedTriangles | None = None,
) -> RiskResults:
    limit = node_limit or DEFAULT_NODE_LIMIT
    solver = _Solver(model, time, fitted or FittedTriangles(), fuzzy_events(model), limit)
    trees = solver.trees(check_forks=True)
    # Exclusions stay: they are logic and not common cause, and a fork may rest on them.
    kept = tuple(group for group in model.dependences if group.kind == "mutually_exclusive")
    if trees and kept != model.dependences:
        apart = _Solver(replace(model, dependences=kept), time, FittedTriangles(), {}, limit)
        pairs = zip(trees, apart.trees(check_forks=False), strict=True)
        trees = tuple(replace(tree, independent=independent) for tree, independent in pairs)
    return RiskResults(time, model.risk.severity_unit, solver.tops(cut_sets), trees)


class _Solver:
    def __init__(
        self,
        model: SystemModel,
        time: float,
        fitted: FittedTriangles,
        stated: Mapping[str, FuzzyNumber],
        node_limit: int,
    ) -> None:
        self.model, self.time, self.counts = model, time, fitted.counts
        unknown = unquantified_names(model)
        given = {**stated, **fitted.probabilities}
        self.triangles = {name: given[name] for name in given if name not in unknown}
        self.structure = build_structure(model)
        self.formulas = Formulas(self.structure)
        tops = model.top_names() if self.triangles else ()
        self.top_formulas = {name: self.formulas.of(name) for name in tops if name not in unknown}
        self.tree_logics = [TreeLogic(tree, self.formulas) for tree in model.risk.event_trees]
        logic, alphas = self.formulas.logic, alpha_levels(model.risk.alpha_steps)
        names = [str(name) for name in logic.events]
        chances = variable_chances(model, self.structure, names, time, self.triangles, alphas)
        self.bounds = Bounds(logic, chances, model.place, node_limit)

    def tops(self, cut_sets: bool) -> tuple[FuzzyTop, ...]:
        return tuple(
            solve_top(name, formula, self._place(name), self.bounds, self._describe, cut_sets)
            for name, formula in self.top_formulas.items()
            if self.bounds.is_fuzzy(formula)
        )

    def trees(self, check_forks: bool) -> tuple[SolvedTree, ...]:
        solved = []
        for logic in self.tree_logics:
            solver = TreeSolver(logic, self.model.risk, self._frequency(logic), self.bounds)
            if check_forks:
                solver.check_forks()
            solved.append(solver.solve())
        return tuple(solved)

    def _place(self, name: str) -> str:
        return (self.model.gates.get(name) or self.model.events[name]).place

    def _describe(self, variable: str) -> tuple[str, str]:
        found = self.structure.variables[variable]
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
        if name in self.counts:
            return self.counts[name]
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
            raise InputError(logic.tree.place, cause, remedy)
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
