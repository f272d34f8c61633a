"""Open-PSA event trees. Branches, rules and links are written out path by path."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from railrel.errors import valid_choices
from railrel.model_files.open_psa.elements import OWN_TOLERANCE, Element
from railrel.model_files.open_psa.expressions import Expressions, as_law
from railrel.model_files.open_psa.formulas import Formulas
from railrel.model_files.open_psa.names import Names, Scope
from railrel.systems.event_trees.model import (
    DEFAULT_TOLERANCE,
    Branch,
    Condition,
    EventTree,
    Fork,
    FuzzyNumber,
    Outcome,
    Step,
)
from railrel.systems.model import Probability

_MOST_ELEMENTS = 500_000
_DEEPEST = 200
_ACTIONS = ("collect-formula", "collect-expression", "set-house-event", "event-tree")
_INSTRUCTIONS = (*_ACTIONS, "block", "rule", "if")
_ENDS = ("fork", "sequence", "branch")
_TREE_PARTS = ("define-functional-event", "define-sequence", "define-branch", "initial-state")


class _Catalogue:
    """Definitions by kind and name."""

    def __init__(self, elements: list[Element]) -> None:
        self._names: dict[str, Names] = {}
        for element in elements:
            if element.tag.startswith("define-"):
                kind = element.tag.removeprefix("define-")
                self._names.setdefault(kind, Names()).define(element, Scope())

    def every(self, kind: str) -> list[Element]:
        return [definition.element for definition in self._names.get(kind, ())]

    def find(self, kind: str, reference: Element, attribute: str = "name") -> Element:
        name = reference.required(attribute)
        found = self._names.get(kind, Names()).find(name, Scope())
        if found is None:
            known = [element.required("name") for element in self.every(kind)]
            reference.refuse(f"the {kind} '{name}' is not defined", valid_choices(name, known))
        return found.element


class _Path(NamedTuple):
    """What is known on the way to a point of a tree."""

    tree: _Catalogue
    states: Mapping[str, str]
    entered: tuple[Element, ...] = ()
    """The named branches, rules and linked trees that are open."""
    depth: int = 0

    def deeper(self, element: Element) -> "_Path":
        if self.depth > _DEEPEST:
            element.refuse(f"the event tree nests over {_DEEPEST} deep here", "Split it.")
        return self._replace(depth=self.depth + 1)

    def entering(self, definition: Element) -> "_Path":
        if definition in self.entered:
            cycle = [*self.entered[self.entered.index(definition) :], definition]
            names = " -> ".join(element.required("name") for element in cycle)
            definition.refuse(f"these form a cycle: {names}", "Break the cycle.")
        return self._replace(entered=(*self.entered, definition))


def read_event_trees(
    parts: list[Element], formulas: Formulas, expressions: Expressions
) -> tuple[EventTree, ...]:
    """One tree for each initiating event, and one for each tree that nothing else leads to."""
    model = _Catalogue(parts)
    trees = {tree: _Catalogue(tree.only(_TREE_PARTS)) for tree in model.every("event-tree")}
    starts = []
    for initiator in model.every("initiating-event"):
        initiator.content(0, 0)
        if "event-tree" in initiator.attributes:
            starts.append((model.find("event-tree", initiator, "event-tree"), initiator))
    uses = Counter(tree for tree, _ in starts)
    starts += [(tree, tree) for tree in trees if tree not in uses]
    read, linked = {}, set()
    for tree, initiator in starts:
        reader = _TreeReader(model, trees, formulas, expressions, initiator)
        name = (initiator if uses[tree] > 1 else tree).own_name
        read[initiator] = reader.read(tree, name)
        linked |= reader.linked
    return tuple(tree for initiator, tree in read.items() if initiator not in linked)


class _TreeReader:
    def __init__(
        self,
        model: _Catalogue,
        trees: Mapping[Element, _Catalogue],
        formulas: Formulas,
        expressions: Expressions,
        initiator: Element,
    ) -> None:
        self.linked: set[Element] = set()
        self._model, self._trees, self._initiator = model, trees, initiator
        self._formulas, self._expressions = formulas, expressions
        self._conditions: dict[Element, Condition] = {}
        self._visited = 0
        self._tolerance: float | None = DEFAULT_TOLERANCE
        self._is_exhaustive = True

    def read(self, tree: Element, name: str) -> EventTree:
        self._tolerance = _tolerance_of(tree)
        start = self._tree(tree, _Path(self._trees[tree], {}))
        tolerance = self._tolerance if self._is_exhaustive else None
        return EventTree(name, start, tolerance=tolerance, description=tree.label, place=tree.place)

    def _tree(self, tree: Element, path: _Path) -> Step:
        starts = [child for child in tree.children if child.tag == "initial-state"]
        if len(starts) != 1:
            tree.refuse(f"the tree has {len(starts)} <initial-state> elements", "Give it one.")
        return self._branch(starts[0], path.entering(tree)._replace(tree=self._trees[tree]))

    def _branch(self, element: Element, path: _Path) -> Step:
        path = path.deeper(element)
        *instructions, end = element.content(1)
        if end.tag not in _ENDS:
            end.refuse_as_unsupported(_ENDS)
        actions = list(self._actions(instructions, path))
        then: Step
        if end.tag == "fork":
            then = self._fork(end, path)
        elif end.tag == "branch":
            definition = path.tree.find("branch", end.leaf())
            then = self._branch(definition, path.entering(definition))
        else:
            then = self._sequence(end.leaf(), path)
        return self._after(actions, then, path)

    def _sequence(self, reference: Element, path: _Path) -> Step:
        self._count(reference)
        definition = path.tree.find("sequence", reference)
        actions = list(self._actions(definition.content(), path))
        then: Step = Outcome(definition.own_name, None, definition.label, reference.place)
        if actions and actions[-1].tag == "event-tree":
            tree = self._model.find("event-tree", actions.pop().leaf())
            self.linked.add(tree)
            then = self._tree(tree, path.deeper(tree))
        return self._after(actions, then, path)

    def _fork(self, fork: Element, path: _Path) -> Fork:
        question = path.tree.find("functional-event", fork, "functional-event")
        branches: dict[str, Branch] = {}
        for element in fork.only(["path"], least=1):
            state = element.required("state")
            if state in branches:
                element.refuse(f"the fork has two paths '{state}'", "Give each its own state.")
            states = {**path.states, question.required("name"): state}
            step = self._branch(element, path.deeper(element)._replace(states=states))
            branch = step if isinstance(step, Branch) else Branch("", step)
            branches[state] = replace(branch, state=state, place=element.place)
        self._check_sum(fork, list(branches.values()))
        return Fork(question.own_name, tuple(branches.values()), fork.place)

    def _check_sum(self, fork: Element, branches: list[Branch]) -> None:
        """Check a fork's sum, unless a path collects nothing or is left out, which is allowed."""
        if len(branches) == 1 or not all(b.conditions or b.probability for b in branches):
            only = branches[0]
            is_bypass = len(branches) == 1 and not (only.conditions or only.probability)
            self._is_exhaustive &= is_bypass
        elif self._tolerance is not None and not any(branch.conditions for branch in branches):
            weights = [b.probability for b in branches if isinstance(b.probability, FuzzyNumber)]
            total = math.fsum(weight.mode for weight in weights)
            if abs(total - 1) > self._tolerance + 1e-12:
                fork.refuse(
                    f"the paths add up to {total:.6g}, not to 1 within {self._tolerance:g}",
                    f"Correct them, or give the event tree an <attribute> {OWN_TOLERANCE} with a "
                    "larger value or 'none'.",
                )

    def _count(self, element: Element) -> None:
        self._visited += 1
        if self._visited > _MOST_ELEMENTS:
            element.refuse("written out, the event tree is too large", "Split it.")

    def _actions(self, instructions: list[Element], path: _Path) -> Iterator[Element]:
        for instruction in instructions:
            self._count(instruction)
            inner = path.deeper(instruction)
            if instruction.tag in _ACTIONS:
                yield instruction
            elif instruction.tag == "block":
                yield from self._actions(instruction.content(), inner)
            elif instruction.tag == "rule":
                rule = self._model.find("rule", instruction.leaf())
                yield from self._actions(rule.content(1), inner.entering(rule))
            elif instruction.tag == "if":
                condition, *cases = instruction.content(2, 3)
                holds = self._expressions.number(condition, Scope(), lambda e: self._test(e, path))
                yield from self._actions(cases[:1] if holds else cases[1:], inner)
            else:
                instruction.refuse_as_unsupported(_INSTRUCTIONS)

    def _test(self, test: Element, path: _Path) -> bool:
        if test.tag == "test-initiating-event":
            return self._model.find("initiating-event", test) is self._initiator
        name = test.required("name")
        if name not in path.states:
            path.tree.find("functional-event", test)
        return path.states.get(name) == test.required("state")

    def _after(self, actions: list[Element], then: Step, path: _Path) -> Step:
        """`then`, behind as few branches as hold the actions in their order."""
        for action in reversed(actions):
            head = then if isinstance(then, Branch) else Branch("", then, place=action.place)
            if action.tag == "event-tree":
                action.refuse("a link is not the last step of a sequence", "Move it there.")
            if action.tag == "set-house-event":
                then = replace(head, house_events={**self._house(action), **head.house_events})
                continue
            collected = self._collected(action, path)
            if isinstance(collected, Condition):
                if head.house_events:
                    head = Branch("", head, place=action.place)
                then = replace(head, conditions=(collected, *head.conditions))
            else:
                earlier = head.probability.mode if isinstance(head.probability, FuzzyNumber) else 1
                then = replace(
                    head, probability=FuzzyNumber.crisp(collected * earlier, action.place)
                )
        return then

    def _house(self, action: Element) -> dict[str, bool]:
        action.choice("direction", ("forward",), "forward")
        action.content(1, 1)
        (constant,) = action.only(["constant"])
        return {self._formulas.resolve(action, "house-event", Scope()): constant.boolean()}

    def _collected(self, action: Element, path: _Path) -> Condition | float:
        (element,) = action.content(1, 1)
        owner = self._initiator.own_name
        if action.tag == "collect-expression":
            value = self._expressions.value(element, Scope(), lambda e: self._test(e, path))
            law = as_law(value, element)
            if isinstance(law, Probability):
                return law.value
            # Paths that collect expressions are added up, so each use is an event of its own.
            self._is_exhaustive = False
            return Condition(self._formulas.new_event(owner, law, action.place))
        if action not in self._conditions:
            is_negated = element.tag == "not"
            formula = element.content(1, 1)[0] if is_negated else element
            name = self._formulas.name_of(formula, owner)
            self._conditions[action] = Condition(name, not is_negated)
        return self._conditions[action]


def _tolerance_of(tree: Element) -> float | None:
    text = tree.note(OWN_TOLERANCE) or str(DEFAULT_TOLERANCE)
    if text == "none":
        return None
    try:
        tolerance = float(text)
    except ValueError:
        tolerance = math.nan
    if not 0 <= tolerance < 1:
        tree.refuse(f"{OWN_TOLERANCE} is '{text}'", "Give a number from 0 to below 1, or 'none'.")
    return tolerance
