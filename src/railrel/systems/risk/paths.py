"""An event tree written out: subtrees put in place, forks checked, and its paths listed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from railrel.errors import InputError, valid_choices
from railrel.systems.risk.model import (
    Branch,
    Condition,
    EventTree,
    Fork,
    FuzzyNumber,
    Outcome,
    RiskModel,
    Step,
    SubtreeUse,
)

PLACEHOLDER = "$"
MAX_PATHS = 20_000
MAX_STEPS = 100
# Decimal fractions that add up to one need not do so in binary.
ROUNDING = 1e-12

HouseSettings = tuple[tuple[str, bool], ...]


@dataclass(frozen=True)
class Clause:
    """All of `conditions` hold under the `houses`; or, if not `holds`, at least one does not."""

    conditions: tuple[Condition, ...]
    houses: HouseSettings = ()
    holds: bool = True

    def negated(self) -> "Clause":
        return replace(self, holds=not self.holds)


@dataclass(frozen=True, eq=False)
class Arm:
    """A branch: taken with `weight` (None: certainly) where all `clauses` are true."""

    state: str
    weight: FuzzyNumber | None
    takes_rest: bool
    """Its weight is what the other arms' weights leave."""
    clauses: tuple[Clause, ...]
    house_events: tuple[str, ...]
    """Those that it sets."""
    then: "Split | Outcome"
    place: str


@dataclass(frozen=True, eq=False)
class Split:
    question: str
    arms: tuple[Arm, ...]
    tolerance: float | None
    """None where the arms need not add up to one."""
    place: str


Route = tuple[tuple[Split, Arm], ...]


@dataclass(frozen=True, eq=False)
class Path:
    route: Route
    outcome: Outcome
    sequence: str

    @property
    def description(self) -> str:
        return "; ".join(
            f"{split.question}: {arm.state}" for split, arm in self.route if split.question
        )


@dataclass(frozen=True)
class WrittenOutTree:
    root: Split
    """The initiating event, as a split of one arm."""
    paths: tuple[Path, ...]
    splits: tuple[tuple[Route, Split], ...]
    """Each split with the way to it."""


def write_out(tree: EventTree) -> WrittenOutTree:
    first = Branch("", tree.start, tree.initiating_event, place=tree.place)
    root = _Writer(tree).split(first, _Scope())
    nodes = list(_walk(root, ()))
    ends = [(route, node) for route, node in nodes if isinstance(node, Outcome)]
    names = _sequence_names(tree, [outcome for _, outcome in ends])
    return WrittenOutTree(
        root,
        tuple(Path(*end, name) for end, name in zip(ends, names, strict=True)),
        tuple((route, node) for route, node in nodes if isinstance(node, Split)),
    )


def check_event_trees(risk: RiskModel) -> None:
    """Refuse what can be told without the probabilities of the events."""
    for tree in risk.event_trees:
        _check_severities(write_out(tree).paths, risk)


def referenced_names(risk: RiskModel) -> list[tuple[str, str]]:
    """The events and gates that the event trees use, each with the first place that does."""
    places: dict[str, str] = {}
    for tree in risk.event_trees:
        if isinstance(tree.frequency, str):
            places.setdefault(tree.frequency, tree.place)
        for arm in (arm for _, split in write_out(tree).splits for arm in split.arms):
            asked = [item.name for clause in arm.clauses for item in clause.conditions]
            for name in (*asked, *arm.house_events):
                places.setdefault(name, arm.place)
    return list(places.items())


def _walk(node: Split | Outcome, route: Route) -> Iterator[tuple[Route, Split | Outcome]]:
    yield route, node
    if isinstance(node, Split):
        for arm in node.arms:
            yield from _walk(arm.then, (*route, (node, arm)))


def _sequence_names(tree: EventTree, outcomes: list[Outcome]) -> list[str]:
    width = len(str(len(outcomes)))
    named = {outcome.sequence: outcome for outcome in outcomes}
    names = []
    for number, outcome in enumerate(outcomes, 1):
        name = outcome.sequence or f"{tree.prefix}{number:0{width}}"
        if not outcome.sequence and name in named:
            raise InputError(
                named[name].place,
                f"'{name}' is also the name that path {number} gets from its number",
                "Rename the sequence, or give the event tree another `prefix`.",
            )
        names.append(name)
    return names


def _check_severities(paths: tuple[Path, ...], risk: RiskModel) -> None:
    has_severities = any(path.outcome.severity for path in paths)
    first: dict[str, Outcome] = {}
    for path in paths:
        outcome, earlier = path.outcome, first.setdefault(path.sequence, path.outcome)
        if outcome.severity is None and has_severities:
            raise InputError(
                outcome.place,
                "this outcome has no severity, but others of its event tree have one",
                "Give it a severity; a class of 0 stands for no harm.",
            )
        if outcome.severity is not None and outcome.severity not in risk.severities:
            raise InputError(
                outcome.place,
                f"'{outcome.severity}' is not under severities",
                valid_choices(outcome.severity, risk.severities),
            )
        if outcome.severity != earlier.severity:
            raise InputError(
                outcome.place,
                f"sequence '{path.sequence}' is {outcome.severity} here and {earlier.severity} "
                f"at {earlier.place}",
                "Give it one severity, or use two sequences.",
            )


@dataclass(frozen=True)
class _Scope:
    uses: tuple[SubtreeUse, ...] = ()
    """The subtrees entered, with their bindings resolved."""
    houses: HouseSettings = ()
    steps: int = 0


class _Writer:
    def __init__(self, tree: EventTree) -> None:
        self.tree = tree
        self.path_count = 0
        self.filled: set[tuple[int, str]] = set()

    def step(self, step: Step, scope: _Scope) -> Split | Outcome:
        if scope.steps > MAX_STEPS:
            raise InputError(
                step.place, f"a path has more than {MAX_STEPS} steps", "Split the event tree."
            )
        scope = replace(scope, steps=scope.steps + 1)
        if isinstance(step, Outcome):
            return self._outcome(step, scope)
        if isinstance(step, SubtreeUse):
            return self._subtree(step, scope)
        return self.split(step, scope)

    def split(self, step: Fork | Branch, scope: _Scope) -> Split:
        if isinstance(step, Branch):
            arms = _with_rest((self._arm(step, scope),), step.place)
            return Split("", arms, None, step.place)
        arms = _with_rest(tuple(self._arm(branch, scope) for branch in step.branches), step.place)
        split = Split(step.question, arms, self.tree.tolerance, step.place)
        if not any(arm.clauses for arm in arms):
            total = sum(arm.weight.mode if arm.weight else 1 for arm in arms if not arm.takes_rest)
            check_sum(split, max(total, 1) if any(arm.takes_rest for arm in arms) else total)
        return split

    def _outcome(self, outcome: Outcome, scope: _Scope) -> Outcome:
        self.path_count += 1
        if self.path_count > MAX_PATHS:
            raise InputError(
                self.tree.place,
                f"the event tree has more than {MAX_PATHS:,} paths",
                "Split it, or move questions that do not change the outcome into fault trees.",
            )
        sequence, severity = (
            text and self._name(text, scope, outcome.place)
            for text in (outcome.sequence, outcome.severity)
        )
        return replace(outcome, sequence=sequence, severity=severity)

    def _subtree(self, use: SubtreeUse, scope: _Scope) -> Split | Outcome:
        name = self._name(use.name, scope, use.place)
        if name not in self.tree.subtrees:
            raise InputError(
                use.place, f"'{name}' is not a subtree", valid_choices(name, self.tree.subtrees)
            )
        entered = [outer.name for outer in scope.uses]
        if name in entered:
            cycle = " -> ".join([*entered[entered.index(name) :], name])
            raise InputError(use.place, f"subtrees form a cycle: {cycle}", "Break the cycle.")
        bindings = {key: self._value(item, scope, use.place) for key, item in use.bindings.items()}
        inner = replace(scope, uses=(*scope.uses, SubtreeUse(name, bindings, use.place)))
        depth = len(inner.uses)
        self.filled -= {(depth, key) for key in bindings}
        node = self.step(self.tree.subtrees[name], inner)
        for key in bindings:
            if (depth, key) not in self.filled:
                raise InputError(
                    use.place,
                    f"subtree '{name}' has no placeholder {PLACEHOLDER}{key}",
                    f"Remove '{key}' from `with`, or use {PLACEHOLDER}{key} in the subtree.",
                )
        return node

    def _arm(self, branch: Branch, scope: _Scope) -> Arm:
        houses = tuple(sorted({**dict(scope.houses), **branch.house_events}.items()))
        conditions = [
            Condition(self._name(condition.name, scope, branch.place), condition.occurs)
            for condition in branch.conditions
        ]
        weight = branch.probability and self._value(branch.probability, scope, branch.place)
        if isinstance(weight, str):
            conditions.append(Condition(weight))
        return Arm(
            branch.state,
            weight if isinstance(weight, FuzzyNumber) else None,
            branch.is_rest,
            (_clause(conditions, houses),) if conditions else (),
            tuple(branch.house_events),
            self.step(branch.then, replace(scope, houses=houses)),
            branch.place,
        )

    def _value(self, given: str | FuzzyNumber, scope: _Scope, place: str) -> str | FuzzyNumber:
        if isinstance(given, FuzzyNumber) or not given.startswith(PLACEHOLDER):
            return given
        key = given.removeprefix(PLACEHOLDER)
        if not scope.uses:
            raise InputError(
                place, f"{given} stands outside a subtree", "Write the value in its place."
            )
        use = scope.uses[-1]
        if key not in use.bindings:
            raise InputError(
                use.place,
                f"subtree '{use.name}' needs a value for {given}, used at {place}",
                f"Add `{key}:` under `with`.",
            )
        self.filled.add((len(scope.uses), key))
        return use.bindings[key]

    def _name(self, given: str, scope: _Scope, place: str) -> str:
        value = self._value(given, scope, place)
        if isinstance(value, FuzzyNumber):
            raise InputError(
                value.place, f"{given} is a number, but {place} needs a name", "Give a name."
            )
        return value


def _clause(conditions: list[Condition], houses: HouseSettings) -> Clause:
    if len(conditions) == 1:
        return Clause((Condition(conditions[0].name),), houses, conditions[0].occurs)
    return Clause(tuple(conditions), houses)


def _with_rest(arms: tuple[Arm, ...], place: str) -> tuple[Arm, ...]:
    """The arms, with a rest among conditions turned into a condition itself."""
    rests = [arm for arm in arms if arm.takes_rest]
    others = [arm for arm in arms if not arm.takes_rest]
    if not rests:
        return arms
    if len(rests) > 1 or not others or rests[0].clauses:
        raise InputError(
            rests[-1].place,
            "the rest is not well defined here",
            "Give it to one branch of a fork, without conditions, beside at least one other.",
        )
    if not any(arm.clauses for arm in others):
        return arms
    if not all(arm.clauses and arm.weight is None for arm in others):
        raise InputError(
            place,
            "the fork mixes numbers with events or gates, so its rest is not well defined",
            "Ask about the event or gate first, and put the numbers in a fork below it.",
        )
    none_other = tuple(arm.clauses[0].negated() for arm in others)
    rest = replace(rests[0], takes_rest=False, clauses=none_other)
    return tuple(rest if arm.takes_rest else arm for arm in arms)


def check_sum(split: Split, total: float, remedy: str = "") -> None:
    if split.tolerance is not None and abs(total - 1) > split.tolerance + ROUNDING:
        raise InputError(
            split.place,
            f"the branches of '{split.question}' add up to {total:.6g}, not to 1 within the "
            f"tolerance of {split.tolerance:g}",
            remedy
            or "Correct them, give one branch `probability: rest`, or raise the event tree's "
            "`tolerance`.",
        )
