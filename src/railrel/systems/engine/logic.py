"""Boolean formulas over events, with equal parts shared and constants folded."""

from collections.abc import Hashable, Iterable
from enum import IntFlag

Formula = int
"""Twice a node's number, plus one if negated. Decision tables number their edges alike."""

FALSE: Formula = 0
TRUE: Formula = 1

Gate = tuple[int, tuple[Formula, ...]]
"""How many inputs must hold (or `ALL` or `ODD`), and the inputs. An OR is a negated `ALL`."""

ALL = 0
ODD = -1


class Effect(IntFlag):
    """What an event's occurrence can do to a formula."""

    NONE = 0
    RAISES = 1
    LOWERS = 2
    BOTH = 3

    def reversed(self) -> "Effect":
        return Effect((self & 1) << 1 | self >> 1)


class Logic:
    """Builds formulas. A gate's inputs exist before it, so node numbers are a topological order."""

    def __init__(self) -> None:
        self.events: list[Hashable] = []
        """The keys of the events, in the order of the rows of every array."""
        self.event_rows: dict[int, int] = {}
        self.gates: dict[int, Gate] = {}
        self._known_events: dict[Hashable, Formula] = {}
        self._known_gates: dict[Gate, Formula] = {}

    def event(self, key: Hashable) -> Formula:
        if key not in self._known_events:
            node = self._next_node()
            self._known_events[key] = 2 * node
            self.event_rows[node] = len(self.events)
            self.events.append(key)
        return self._known_events[key]

    def negate(self, formula: Formula) -> Formula:
        return formula ^ 1

    def all_of(self, formulas: Iterable[Formula]) -> Formula:
        inputs = dict.fromkeys(formulas)
        inputs.pop(TRUE, None)
        if FALSE in inputs or len({formula >> 1 for formula in inputs}) < len(inputs):
            return FALSE
        if len(inputs) <= 1:
            return next(iter(inputs), TRUE)
        return self._gate(ALL, tuple(inputs))

    def any_of(self, formulas: Iterable[Formula]) -> Formula:
        return self.all_of([formula ^ 1 for formula in formulas]) ^ 1

    def at_least(self, count: int, formulas: Iterable[Formula]) -> Formula:
        """At least `count` of the formulas hold. One given twice counts twice."""
        given = list(formulas)
        count -= given.count(TRUE)
        inputs = tuple(formula for formula in given if formula > TRUE)
        if count <= 0 or count > len(inputs):
            return TRUE if count <= 0 else FALSE
        if count == 1:
            return self.any_of(inputs)
        return self.all_of(inputs) if count == len(inputs) else self._gate(count, inputs)

    def xor(self, formulas: Iterable[Formula]) -> Formula:
        """An odd number of the formulas hold."""
        negation = 0
        is_odd: dict[Formula, bool] = {}
        for formula in formulas:
            negation ^= formula & 1
            is_odd[formula & ~1] = not is_odd.get(formula & ~1)
        inputs = tuple(formula for formula, odd in is_odd.items() if odd and formula != FALSE)
        if len(inputs) <= 1:
            return next(iter(inputs), FALSE) ^ negation
        return self._gate(ODD, inputs) ^ negation

    def gate(self, kind: int, inputs: Iterable[Formula]) -> Formula:
        if kind == ALL:
            return self.all_of(inputs)
        return self.xor(inputs) if kind == ODD else self.at_least(kind, inputs)

    def without_gates(self) -> "Logic":
        """A new builder with the same events in the same rows: row r is the formula 2 (r + 1)."""
        logic = Logic()
        for key in self.events:
            logic.event(key)
        return logic

    def _gate(self, kind: int, inputs: tuple[Formula, ...]) -> Formula:
        # The author's order of inputs is kept, as it is a good hint for the order of variables.
        key = (kind, tuple(sorted(inputs)))
        formula = self._known_gates.get(key)
        if formula is None:
            node = self._next_node()
            self.gates[node] = (kind, inputs)
            formula = self._known_gates[key] = 2 * node
        return formula

    def _next_node(self) -> int:
        return 1 + len(self.events) + len(self.gates)
