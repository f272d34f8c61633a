"""Fills in an event tree's subtrees and placeholders, and checks that its forks add up."""

from dataclasses import dataclass, replace

from railrel.errors import InputError, valid_choices
from railrel.systems.event_trees.model import (
    Branch,
    Condition,
    EventTree,
    Fork,
    FuzzyNumber,
    Outcome,
    Step,
    SubtreeUse,
)
from railrel.systems.event_trees.splits import Arm, Clause, HouseSettings, Split, check_sum

PLACEHOLDER = "$"
MAX_PATHS = 20_000
MAX_STEPS = 100


def unfold(tree: EventTree) -> Split:
    """The initiating event, as a split of one arm, with all that follows it."""
    first = Branch("", tree.start, tree.initiating_event, place=tree.place)
    return _Unfolder(tree).split(first, _Scope())


@dataclass(frozen=True)
class _Scope:
    uses: tuple[SubtreeUse, ...] = ()
    """The subtrees entered, with their bindings resolved."""
    houses: HouseSettings = ()
    steps: int = 0


class _Unfolder:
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
    """The arms, with a `rest` branch among conditions rewritten as "none of the others"."""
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
