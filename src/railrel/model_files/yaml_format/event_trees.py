"""Event trees, severities and rating scales from the YAML of a model."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from railrel.errors import InputError
from railrel.model_files.yaml_format.fuzzy_numbers import NumberReader, RatingScales
from railrel.model_files.yaml_format.values import Value, is_number
from railrel.systems.event_trees.model import (
    DEFAULT_ALPHA_STEPS,
    DEFAULT_TOLERANCE,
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
from railrel.yaml_document import KeyPath, YamlDocument

RISK_KEYS = (
    "event_trees",
    "subtrees",
    "severities",
    "severity_unit",
    "rating_scales",
    "alpha_steps",
)
REST = "rest"
UNCHECKED = "none"

_MOST_ALPHA_STEPS = 100
_MOST_TOLERANCE = 0.1
_NAMING_KEYS = ("events", "blocks", "gates", "diagram")
_TREE_KEYS = ("description", "initiating_event", "frequency", "tolerance", "prefix", "tree")
_CHANCE_KEYS = ("probability", "when", "unless")
_BRANCH_KEYS = (*_CHANCE_KEYS, "house_events", "then")
_FORK_KEYS = ("question", "branches")
_YES_NO_KEYS = ("question", *_CHANCE_KEYS, "yes", "no")
_SUBTREE_KEYS = ("subtree", "with")
_OUTCOME_KEYS = ("severity", "sequence", "description")


def read_rating_scales(documents: Sequence[YamlDocument]) -> RatingScales:
    numbers = NumberReader({})
    return {
        name: {
            term: numbers.quantity(value)
            for term, value in scale.entries("terms, each with its [low, mode, high]").items()
        }
        for name, scale in _named(documents, "rating_scales").items()
    }


def read_fuzzy(document: YamlDocument, path: KeyPath, scales: RatingScales) -> FuzzyNumber:
    """The fuzzy probability at `path`."""
    return NumberReader(scales).probability(Value.at(document, path))


def read_risk(documents: Sequence[YamlDocument]) -> RiskModel:
    numbers = NumberReader(read_rating_scales(documents))
    reader = _TreeReader(numbers, _declared_names(documents))
    subtrees = {name: reader.step(step) for name, step in _named(documents, "subtrees").items()}
    trees = _named(documents, "event_trees")
    severities = _named(documents, "severities")
    unit, steps = _single(documents, "severity_unit"), _single(documents, "alpha_steps")
    return RiskModel(
        tuple(reader.tree(name, tree, subtrees) for name, tree in trees.items()),
        {name: numbers.quantity(value) for name, value in severities.items()},
        unit.text() if unit else "",
        _alpha_steps(steps) if steps else DEFAULT_ALPHA_STEPS,
    )


def _sections(documents: Sequence[YamlDocument], key: str) -> list[Value]:
    return [
        Value.at(document, (key,))
        for document in documents
        if isinstance(document.data, dict) and document.data.get(key) not in (None, {})
    ]


def _named(documents: Sequence[YamlDocument], key: str) -> dict[str, Value]:
    named: dict[str, Value] = {}
    for section in _sections(documents, key):
        for name, value in section.entries(f"{key} by name").items():
            if name in named:
                raise _given_twice(value.place, name, named[name].place)
            named[name] = value
    return named


def _declared_names(documents: Sequence[YamlDocument]) -> set[str]:
    sections = (section for key in _NAMING_KEYS for section in _sections(documents, key))
    return {name for section in sections if isinstance(section.data, dict) for name in section.data}


def _single(documents: Sequence[YamlDocument], key: str) -> Value | None:
    values = _sections(documents, key)
    for value in values[1:]:
        if value.data != values[0].data:
            raise _given_twice(value.place, key, values[0].place)
    return values[0] if values else None


def _given_twice(place: str, name: str, first: str) -> InputError:
    return InputError(place, f"'{name}' is also given at {first}", "Remove or rename one of them.")


def _alpha_steps(value: Value) -> int:
    steps = value.number(1, _MOST_ALPHA_STEPS)
    if not steps.is_integer():
        raise value.mistake(f"{steps:g} is not a whole number", "10 gives alpha 0, 0.1, ..., 1.")
    return int(steps)


class _TreeReader:
    def __init__(self, numbers: NumberReader, names: set[str]) -> None:
        self.numbers = numbers
        self.names = names

    def tree(self, name: str, value: Value, subtrees: Mapping[str, Step]) -> EventTree:
        fields = value.fields(_TREE_KEYS, required=("tree",))
        _refuse_empty(value, ("initiating_event", "frequency"))
        initiator, frequency = fields.get("initiating_event"), fields.get("frequency")
        return EventTree(
            name,
            self.step(fields["tree"]),
            initiating_event=self._probability_or_name(initiator) if initiator else None,
            frequency=self._quantity_or_name(frequency) if frequency else None,
            subtrees=subtrees,
            tolerance=_tolerance(fields.get("tolerance")),
            prefix=_text(fields, "prefix") or EventTree.prefix,
            description=_text(fields, "description") or "",
            place=value.place,
        )

    def step(self, value: Value) -> Step:
        if isinstance(value.data, str):
            return Outcome(severity=value.text(), place=value.place)
        if not isinstance(value.data, dict):
            raise value.mistake(
                "the path stops here without an outcome",
                "Give a severity, `sequence:`, `subtree:` or the next `question:`.",
            )
        keys = value.data.keys()
        if "branches" in keys:
            return self._fork(value)
        if keys & {"question", "yes", "no"}:
            return self._yes_or_no(value)
        if keys & set(_BRANCH_KEYS):
            return self._branch("", value)
        if keys & set(_SUBTREE_KEYS):
            return self._subtree_use(value)
        fields = value.fields((*_OUTCOME_KEYS, "question", "subtree"))
        description = _text(fields, "description") or ""
        sequence, severity = _text(fields, "sequence"), _text(fields, "severity")
        return Outcome(sequence, severity, description, value.place)

    def _fork(self, value: Value) -> Fork:
        fields = value.fields(_FORK_KEYS, required=_FORK_KEYS)
        states = fields["branches"].entries("branches by the name of their state")
        branches = tuple(self._branch(state, branch) for state, branch in states.items())
        for branch in branches:
            is_certain = not (branch.probability or branch.conditions or branch.is_rest)
            if is_certain and any(other.is_rest for other in branches):
                raise InputError(
                    branch.place,
                    "this branch has no probability",
                    "Add `probability:`, or `when:` with an event or gate.",
                )
        return Fork(fields["question"].text(), branches, value.place)

    def _yes_or_no(self, value: Value) -> Fork:
        fields = value.fields((*_YES_NO_KEYS, "branches"), required=("question", "yes", "no"))
        _refuse_empty(value, _CHANCE_KEYS)
        if not fields.keys() & set(_CHANCE_KEYS):
            raise value.mistake(
                "the question has no probability",
                "Add `probability:` with the chance of yes, or `when:` with an event or gate.",
            )
        yes = self._chance(Branch("yes", self.step(fields["yes"]), place=value.place), fields)
        no = Branch("no", self.step(fields["no"]), is_rest=True, place=fields["no"].place)
        as_written = tuple({"yes": yes, "no": no}[key] for key in fields if key in ("yes", "no"))
        return Fork(fields["question"].text(), as_written, value.place)

    def _branch(self, state: str, value: Value) -> Branch:
        fields = value.fields(_BRANCH_KEYS, required=("then",))
        _refuse_empty(value, _CHANCE_KEYS)
        houses = fields.get("house_events")
        settings = houses.entries("house events, each true or false") if houses else {}
        branch = Branch(
            state,
            self.step(fields["then"]),
            house_events={name: setting.flag() for name, setting in settings.items()},
            place=value.place,
        )
        return self._chance(branch, fields)

    def _chance(self, branch: Branch, fields: Mapping[str, Value]) -> Branch:
        conditions = tuple(
            Condition(item.text(), occurs)
            for key, occurs in (("when", True), ("unless", False))
            if key in fields
            for item in fields[key].items()
        )
        branch = replace(branch, conditions=conditions)
        if "probability" not in fields:
            return branch
        if fields["probability"].data == REST:
            return replace(branch, is_rest=True)
        return replace(branch, probability=self._probability_or_name(fields["probability"]))

    def _subtree_use(self, value: Value) -> SubtreeUse:
        fields = value.fields(_SUBTREE_KEYS, required=("subtree",))
        given = fields["with"].entries("a value for each placeholder") if "with" in fields else {}
        bindings = {name: self._probability_or_name(item) for name, item in given.items()}
        return SubtreeUse(fields["subtree"].text(), bindings, value.place)

    def _probability_or_name(self, value: Value) -> FuzzyNumber | str:
        return value.text() if self._is_name(value) else self.numbers.probability(value)

    def _quantity_or_name(self, value: Value) -> FuzzyNumber | str:
        return value.text() if self._is_name(value) else self.numbers.quantity(value)

    def _is_name(self, value: Value) -> bool:
        if is_number(value.data) and value.data in self.names:
            raise value.mistake(
                f"{value.data} is both a number and the name of an event or gate",
                "Rename the event or gate, or spell the number otherwise, as 1.0 for 1.",
            )
        return isinstance(value.data, str) and not is_number(value.data)


def _refuse_empty(value: Value, keys: Iterable[str]) -> None:
    """For keys whose absence means certainty, which a forgotten value must not."""
    for key in keys:
        if key in value.data and value.data[key] in (None, []):
            raise value.mistake(f"'{key}' is empty", "Give it a value, or remove it.")


def _text(fields: Mapping[str, Value], key: str) -> str | None:
    return fields[key].text() if key in fields else None


def _tolerance(value: Value | None) -> float | None:
    if value is None:
        return DEFAULT_TOLERANCE
    return None if value.data == UNCHECKED else value.number(0, _MOST_TOLERANCE)
