"""Event trees as Open-PSA XML, with their subtrees written out."""

from collections.abc import Callable, Mapping

from railrel.errors import InputError
from railrel.model_files.open_psa.elements import OWN_TOLERANCE
from railrel.model_files.open_psa.expressions import as_xml
from railrel.model_files.open_psa.markup import Identifiers, Lines, definition, element, joined
from railrel.systems.event_trees.model import DEFAULT_TOLERANCE, EventTree, Outcome
from railrel.systems.event_trees.paths import write_out
from railrel.systems.event_trees.splits import ROUNDING, Arm, Clause, Split
from railrel.systems.model import House, SystemModel

_KEEP_AS_YAML = "Keep this model in YAML, or leave that out."


class EventTreeWriter:
    def __init__(
        self, model: SystemModel, event_ids: Identifiers, reference: Callable[[str], Lines]
    ) -> None:
        self.weights: Lines = []
        """Definitions of the events that stand for branch probabilities."""
        self._model, self._event_ids, self._reference = model, event_ids, reference
        self._ids = Identifiers()
        self._houses = {
            n: e.law.occurs for n, e in model.events.items() if isinstance(e.law, House)
        }
        self._questions: dict[tuple[int, str], str] = {}
        self._sequences: list[str] = []
        self._has_formulas = False

    def lines(self) -> Lines:
        return joined(self._tree(tree) for tree in self._model.risk.event_trees)

    def _tree(self, tree: EventTree) -> Lines:
        written = write_out(tree)
        if tree.frequency is not None or any(path.outcome.severity for path in written.paths):
            cause = "an Open-PSA event tree has no severities and no frequency"
            raise InputError(tree.place, cause, _KEEP_AS_YAML)
        labels = {path.sequence: path.outcome.description for path in written.paths}
        ids = {name: self._ids.of(name, ("sequence", tree.name)) for name in labels}
        self._sequences = [ids[path.sequence] for path in reversed(written.paths)]
        self._questions = {}
        self._has_formulas = any(arm.clauses for _, split in written.splits for arm in split.arms)
        start = element("initial-state", self._step(written.root, self._houses, 0))
        body = [
            *joined(
                definition("define-functional-event", identifier, question)
                for (_, question), identifier in sorted(self._questions.items())
            ),
            *joined(definition("define-sequence", ids[n], n, (), labels[n]) for n in labels),
            *start,
        ]
        is_usual = tree.tolerance == DEFAULT_TOLERANCE
        noted = {} if is_usual else {OWN_TOLERANCE: str(tree.tolerance).lower()}
        identifier = self._ids.of(tree.name, "tree")
        initiator = self._ids.of(f"{tree.name} initiator", "initiator")
        return [
            *element("define-initiating-event", name=initiator, event_tree=identifier),
            *definition("define-event-tree", identifier, tree.name, body, tree.description, noted),
        ]

    def _step(self, step: Split | Outcome, houses: Mapping[str, bool], depth: int) -> Lines:
        if isinstance(step, Outcome):
            return element("sequence", name=self._sequences.pop())
        is_fork = bool(step.question) or len(step.arms) > 1
        paths, states = [], Identifiers()
        for index, (arm, body) in enumerate(zip(step.arms, self._weights(step), strict=True)):
            settings = dict(houses)
            body += joined(self._clause(clause, settings) for clause in arm.clauses)
            body += self._step(arm.then, settings, depth + is_fork)
            if not is_fork:
                return body
            paths += element("path", body, state=states.of(arm.state, index))
        # Other tools want a tree's questions in one order, so each depth has its own.
        key = (depth, step.question)
        question = self._questions.setdefault(key, self._ids.of(step.question, depth))
        return element("fork", paths, functional_event=question)

    def _clause(self, clause: Clause, houses: dict[str, bool]) -> Lines:
        """Collect the clause, first changing `houses` to the settings that it is meant under."""
        lines = []
        for name, occurs in {**self._houses, **dict(clause.houses)}.items():
            if houses[name] != occurs:
                houses[name] = occurs
                constant = element("constant", value=str(occurs).lower())
                lines += element("set-house-event", constant, name=self._event_ids.of(name))
        parts = [_unless(c.occurs, self._reference(c.name)) for c in clause.conditions]
        return lines + element("collect-formula", _unless(clause.holds, _all_of(parts)))

    def _weights(self, split: Split) -> list[Lines]:
        given = [_crisp(arm) for arm in split.arms]
        rest = max(0.0, 1 - sum(weight or 0 for weight in given))
        weights = [rest if a.takes_rest else w for a, w in zip(split.arms, given, strict=True)]
        if not self._has_formulas:
            return [
                [] if w is None else element("collect-expression", [as_xml(w)]) for w in weights
            ]
        # The format does not mix numbers with formulas. So each number becomes an event: that
        # this arm is taken, given that no arm before it is.
        has_clauses = any(arm.clauses for arm in split.arms)
        lines: list[Lines] = []
        passed: list[Lines] = []
        left = 1.0
        for arm, weight in zip(split.arms, weights, strict=True):
            if weight is None:
                lines.append([])
                continue
            if weight > left + ROUNDING:
                cause = "the branches add up to more than 1, which Open-PSA formulas cannot state"
                raise InputError(split.place, cause, "Correct them.")
            share = 1.0 if weight >= left - ROUNDING * left else weight / left
            name = self._event_ids.of(f"{split.question} {arm.state}", len(self.weights))
            self.weights += element("define-basic-event", [as_xml(share)], name=name)
            turn = element("basic-event", name=name)
            lines.append(element("collect-formula", _all_of([*passed, turn])))
            if not has_clauses:
                passed.append(element("not", turn))
                left -= weight
        return lines


def _crisp(arm: Arm) -> float | None:
    if arm.weight and not arm.weight.is_crisp:
        raise InputError(arm.place, "Open-PSA has no fuzzy numbers", _KEEP_AS_YAML)
    return arm.weight.mode if arm.weight else None


def _unless(holds: bool, formula: Lines) -> Lines:
    return formula if holds else element("not", formula)


def _all_of(formulas: list[Lines]) -> Lines:
    return formulas[0] if len(formulas) == 1 else element("and", joined(formulas))
