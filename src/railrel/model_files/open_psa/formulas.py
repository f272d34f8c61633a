"""Open-PSA formulas as the model's gates. A formula inside another becomes an inline gate."""

from collections import Counter

from railrel.errors import valid_choices
from railrel.model_files.open_psa.elements import Element
from railrel.model_files.open_psa.names import Names, Scope
from railrel.systems.model import Event, Gate, House, Law

_EVENT_KINDS = ("gate", "basic-event", "house-event")
_REFERENCES = ("event", *_EVENT_KINDS)
_INPUT_COUNTS: dict[str, tuple[int, int | None]] = {
    **dict.fromkeys(("and", "or", "xor", "nand", "nor", "atleast", "cardinality"), (1, None)),
    **{"not": (1, 1), "iff": (2, 2), "imply": (2, 2)},
}

_Shape = tuple[str, list[str], int | None]


class Formulas:
    """Collects the gates, and the events that have no definition of their own."""

    def __init__(self, names: Names) -> None:
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Event] = {}
        self._names = names
        self._parts: Counter[str] = Counter()
        self._pending: list[tuple[str, Element]] = []

    def add_gate(self, name: str, definition: Element, scope: Scope) -> None:
        kind, inputs, k = self._shape(definition.content(1, 1)[0], name, scope)
        self.gates[name] = Gate(
            name, kind, tuple(inputs), k, description=definition.label, place=definition.place
        )
        self._finish(name, scope)

    def name_of(self, formula: Element, owner: str) -> str:
        """The event or gate that stands for a formula outside any fault tree."""
        name = self._input(formula, owner, Scope())
        self._finish(owner, Scope())
        return name

    def new_event(self, owner: str, law: Law, place: str) -> str:
        name = self._new_name(owner)
        self.events[name] = Event(name, law, place=place)
        return name

    def resolve(self, reference: Element, kind: str, scope: Scope) -> str:
        name = reference.required("name")
        found = self._names.find(name, scope)
        if found is None:
            if not self._names.is_whole:
                return name
            known = [definition.name for definition in self._names]
            reference.refuse(f"'{name}' is not defined", valid_choices(name, known))
        actual = found.element.tag.removeprefix("define-")
        if kind not in ("event", actual):
            reference.refuse(
                f"'{name}' is used as a {kind}, but is a {actual} at {found.element.place}",
                "Correct the name or the kind.",
            )
        return found.name

    def _finish(self, owner: str, scope: Scope) -> None:
        # A list of work in place of recursion, as formulas may nest to any depth.
        while self._pending:
            name, formula = self._pending.pop()
            self._add_inline(name, self._shape(formula, owner, scope), formula)

    def _input(self, formula: Element, owner: str, scope: Scope) -> str:
        if formula.tag in _REFERENCES:
            is_typed = formula.tag == "event" and "type" in formula.attributes
            kind = formula.choice("type", _EVENT_KINDS) if is_typed else formula.tag
            return self.resolve(formula.leaf(), kind, scope)
        if formula.tag == "constant":
            return self.new_event(owner, House(formula.boolean()), formula.place)
        name = self._new_name(owner)
        self._pending.append((name, formula))
        return name

    def _new_name(self, owner: str) -> str:
        while True:
            self._parts[owner] += 1
            name = f"{owner} (part {self._parts[owner]})"
            # A written file defines its former inline gates under such names.
            if name not in self._names:
                return name

    def _add_inline(self, name: str, shape: _Shape, formula: Element) -> str:
        kind, inputs, k = shape
        self.gates[name] = Gate(name, kind, tuple(inputs), k, is_inline=True, place=formula.place)
        return name

    def _shape(self, formula: Element, owner: str, scope: Scope) -> _Shape:
        tag = formula.tag
        if tag in _REFERENCES or tag == "constant":
            return "or", [self._input(formula, owner, scope)], None
        if tag not in _INPUT_COUNTS:
            formula.refuse_as_unsupported([*_INPUT_COUNTS, *_REFERENCES, "constant"])
        inputs = [self._input(part, owner, scope) for part in formula.content(*_INPUT_COUNTS[tag])]
        if tag in ("and", "or", "nand", "nor"):
            inputs = list(dict.fromkeys(inputs))
        if tag in ("and", "or", "not"):
            return tag, inputs, None
        return self._lowered(formula, inputs, owner)

    def _lowered(self, formula: Element, inputs: list[str], owner: str) -> _Shape:
        def inline(kind: str, *names: str, k: int | None = None) -> str:
            return self._add_inline(self._new_name(owner), (kind, list(names), k), formula)

        def always() -> str:
            return self.new_event(owner, House(True), formula.place)

        tag = formula.tag
        if tag in ("nand", "nor", "iff"):
            return "not", [inline({"nand": "and", "nor": "or", "iff": "xor"}[tag], *inputs)], None
        if tag == "imply":
            return "or", [inline("not", inputs[0]), inputs[1]], None
        if tag == "xor":
            odd = inputs[0]
            for name in inputs[1:-1]:
                odd = inline("xor", odd, name)
            return ("xor", [odd, inputs[-1]], None) if len(inputs) > 1 else ("or", inputs, None)
        least = formula.whole_number("min")
        most = formula.whole_number("max") if tag == "cardinality" else len(inputs)
        if not least <= most <= len(inputs):
            formula.refuse(
                f"<{tag}> asks for {least} to {most} of {len(inputs)} inputs",
                "Correct the bounds or the inputs.",
            )
        if least and most == len(inputs):
            return "at_least", inputs, least
        bounds = [inline("at_least", *inputs, k=least) if least else always()]
        if most < len(inputs):
            bounds.append(inline("not", inline("at_least", *inputs, k=most + 1)))
        return "and", bounds, None
