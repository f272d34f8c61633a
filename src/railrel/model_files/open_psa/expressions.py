"""Open-PSA expressions: folded to a number where possible, and turned into an event's law."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from railrel.errors import InputError, valid_choices
from railrel.model_files.open_psa.conversions import PRODUCTS, Conversions
from railrel.model_files.open_psa.elements import Element
from railrel.model_files.open_psa.names import Definition, Names, Scope
from railrel.model_files.open_psa.operations import (
    BUILT_INS,
    OPERATIONS,
    periodic_test,
    standard_histogram_mean,
)
from railrel.model_files.open_psa.units import HOURS, NAMED, PLAIN, Unit
from railrel.systems.model import Array, Curve, Distribution, Law, Probability, Rate
from railrel.wording import some_of

_DEEPEST = 100
# Parameters that each use the one before twice would otherwise grow without bound.
_MOST_TERMS = 10_000
_LEAVES = ("float", "int", "bool", "parameter", "system-mission-time")
_PAIRS = {"switch": "case", "histogram": "bin"}


class Term(NamedTuple):
    """An expression of the mission time."""

    tag: str
    arguments: tuple[Any, ...] = ()
    size: int = 1
    depth: int = 1


Value = float | Term
Quantity = tuple[Value, Unit]
PathTest = Callable[[Element], bool]

TIME = Term("system-mission-time")


class Expressions:
    def __init__(self, parameters: Names) -> None:
        self._parameters = parameters
        self._values: dict[str, Quantity] = {}
        self._open: list[str] = []
        self._conversions = Conversions()
        self._converted: list[str] = []
        self._histograms: list[str] = []

    def law(self, element: Element, scope: Scope) -> Law:
        return as_law(self.value(element, scope), element)

    def number(self, element: Element, scope: Scope, test: PathTest | None = None) -> float:
        value = self.value(element, scope, test)
        if isinstance(value, Term):
            element.refuse("this value may not depend on the mission time", "Give a number.")
        return value

    def value(self, element: Element, scope: Scope, test: PathTest | None = None) -> Value:
        """`test` answers the questions that an event tree may ask about the path so far."""
        value, unit = self._quantity(element, scope, test, 0)
        if unit in NAMED.values():
            # Such as the frequency of an initiating event, which stays per year.
            return value
        return self._times(element, value, self._conversions.as_number(element, unit))

    def notes(self) -> tuple[str, ...]:
        if not self._converted:
            return ()
        return (
            f"Units of time are converted at {some_of(self._converted)}: a year is 8,760 hours, "
            "and a fit is 1e-9 per hour. Other tools may convert nothing.",
        )

    def warnings(self) -> tuple[str, ...]:
        if not self._histograms:
            return self._conversions.warnings()
        return (
            *self._conversions.warnings(),
            "A <histogram> is read as SCRAM reads it: each bin is an upper bound of the value and "
            "a weight. In the Open-PSA standard a bin's width is its weight, and its second "
            f"expression the value. The two differ at {some_of(self._histograms)}. Replace it with "
            "the mean that you intend.",
        )

    def _quantity(
        self, element: Element, scope: Scope, test: PathTest | None, depth: int
    ) -> Quantity:
        tag = element.tag
        if depth > _DEEPEST:
            element.refuse(f"expressions nest over {_DEEPEST} deep here", "Simplify them.")
        if tag in ("float", "int"):
            number = _number(element.leaf())
            return number, Unit.of_plain(number)
        if tag == "bool":
            return float(element.boolean()), PLAIN
        if tag == TIME.tag:
            element.leaf().choice("unit", ("hours",), "hours")
            return TIME, HOURS
        if tag == "parameter":
            found = self.parameter(self._find(element.leaf(), scope), depth + 1)
            return self._as_declared(element, *found)
        if test and tag in ("test-functional-event", "test-initiating-event"):
            return float(test(element.leaf())), PLAIN
        if tag not in OPERATIONS:
            element.refuse_as_unsupported([*_LEAVES, *OPERATIONS])
        operands = [self._quantity(child, scope, test, depth + 1) for child in _operands(element)]
        return self._operation(element, operands)

    def _operation(self, element: Element, operands: list[Quantity]) -> Quantity:
        values = [value for value, _ in operands]
        units = [unit for _, unit in operands]
        factors, unit = self._conversions.reconcile(element, values, units)
        values = [self._times(element, *pair) for pair in zip(values, factors, strict=True)]
        result = _combine(element, values)
        if element.tag == "histogram":
            self._compare_with_standard(element, values, result)
        # A product of plain numbers keeps them apart, as one of them may be a conversion.
        keeps_factors = element.tag in PRODUCTS and all(each.is_plain for each in units)
        if unit.is_plain and not keeps_factors and not isinstance(result, Term):
            unit = Unit.of_plain(result)
        return result, unit

    def _compare_with_standard(self, element: Element, values: list[Value], mean: Value) -> None:
        if isinstance(mean, Term):
            self._histograms.append(element.place)
        elif not math.isclose(standard := standard_histogram_mean(*values), mean):
            self._histograms.append(
                f"{element.place} ({mean:g} here, {standard:g} by the standard)"
            )

    def _times(self, element: Element, value: Value, factor: float) -> Value:
        if factor == 1:
            return value
        self._converted.append(element.place)
        if isinstance(value, Term):
            return Term("mul", (value, factor), value.size + 2, value.depth + 1)
        return value * factor

    def _as_declared(self, element: Element, value: Value, unit: Unit) -> Quantity:
        is_copy = any(child.tag == "parameter" for child in element.children)
        factor, unit = self._conversions.as_declared(element, unit, is_copy)
        return self._times(element, value, factor), unit

    def parameter(self, definition: Definition, depth: int = 0) -> Quantity:
        name, element, scope = definition
        if name in self._open:
            cycle = " -> ".join([*self._open[self._open.index(name) :], name])
            element.refuse(f"parameters form a cycle: {cycle}", "Break the cycle.")
        if name not in self._values:
            self._open.append(name)
            found = self._quantity(element.content(1, 1)[0], scope, None, depth)
            self._values[name] = self._as_declared(element, *found)
            self._open.pop()
        return self._values[name]

    def _find(self, reference: Element, scope: Scope) -> Definition:
        name = reference.required("name")
        found = self._parameters.find(name, scope)
        if found is None:
            known = [definition.name for definition in self._parameters]
            reference.refuse(f"the parameter '{name}' is not defined", valid_choices(name, known))
        units = [element.attributes.get("unit") for element in (reference, found.element)]
        if all(units) and units[0] != units[1]:
            reference.refuse(
                f"'{name}' is used in {units[0]} but defined in {units[1]}", "Use one unit."
            )
        return found


def _number(element: Element) -> float:
    text = element.required("value")
    try:
        value = float(text) if "_" not in text else math.nan
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or (element.tag == "int" and not value.is_integer()):
        element.refuse(f"'{text}' is not a finite {element.tag}", "Write it like 3 or 1.5e-4.")
    return value


def _operands(element: Element) -> list[Element]:
    least, most, _ = OPERATIONS[element.tag]
    children = element.content(least, most)
    if element.tag not in _PAIRS:
        return children
    pairs = children[:-1] if element.tag == "switch" else children[1:]
    for pair in pairs:
        if pair.tag != _PAIRS[element.tag]:
            pair.refuse_as_unsupported([_PAIRS[element.tag]])
    flat = [child for pair in pairs for child in pair.content(2, 2)]
    return [*flat, children[-1]] if element.tag == "switch" else [children[0], *flat]


def _combine(element: Element, arguments: list[Value]) -> Value:
    terms = [argument for argument in arguments if isinstance(argument, Term)]
    size = 1 + len(arguments) + sum(term.size for term in terms)
    depth = 1 + max([term.depth for term in terms], default=0)
    term = Term(element.tag, tuple(arguments), size, depth)
    if terms and (size > _MOST_TERMS or depth > _DEEPEST):
        element.refuse("with its parameters written out, this is too large", "Simplify it.")
    has_varying_settings = any(isinstance(argument, Term) for argument in arguments[:-1])
    if element.tag == "periodic-test" and has_varying_settings:
        element.refuse("only the last argument may depend on the mission time", "Give numbers.")
    if terms and not (element.tag in BUILT_INS and not has_varying_settings):
        return term
    # A built-in is tried at time 0, which shows at once whether its other arguments are valid.
    tried = (*arguments[:-1], 0.0) if terms else term.arguments
    value = float(_evaluate(Term(element.tag, tried), np.zeros(())))
    if not math.isfinite(value):
        shown = ", ".join("time" if isinstance(a, Term) else f"{a:g}" for a in arguments)
        element.refuse(f"<{element.tag}> is not defined for ({shown})", "Correct its arguments.")
    return term if terms else value


def _evaluate(value: Value, times: Array) -> Any:
    if not isinstance(value, Term):
        return value
    if value == TIME:
        return times
    arguments = [_evaluate(argument, times) for argument in value.arguments]
    with np.errstate(all="ignore"):
        return OPERATIONS[value.tag].compute(*arguments)


def _probability_at(term: Term, place: str, times: Array) -> Array:
    times = np.asarray(times, dtype=float)
    values = _evaluate(term, times) + np.zeros_like(times)
    is_wrong = ~((values >= 0) & (values <= 1))
    if is_wrong.any():
        raise InputError(
            place,
            f"the probability is {values[is_wrong][0]:g} at time {times[is_wrong][0]:g}",
            "Make the expression stay between 0 and 1 from time 0 to the mission time.",
        )
    return values


def as_law(value: Value, element: Element) -> Law:
    if not isinstance(value, Term):
        if not 0 <= value <= 1:
            element.refuse(f"the probability is {value:.15g}", "Give one between 0 and 1.")
        return Probability(value)
    named = _named_law(value) if value.tag in BUILT_INS else None
    return named or Curve(partial(_probability_at, value, element.place), as_xml(value))


def _named_law(term: Term) -> Law | None:
    """The model's own form of a built-in, which also has a failure frequency and a mean life."""
    *numbers, time = term.arguments
    if any(isinstance(number, Term) for number in numbers):
        return None
    if term.tag == "exponential" and time.tag == "mul":
        factors = [factor for factor in time.arguments if not isinstance(factor, Term)]
        if len(factors) == len(time.arguments) - 1 and TIME in time.arguments:
            return Rate(numbers[0] * math.prod(factors)) if math.prod(factors) >= 0 else None
    if time != TIME:
        return None
    if term.tag == "GLM":
        initial, rate, repair = numbers
        return Rate(rate, 1 / repair if repair else None, initial)
    if term.tag == "Weibull":
        scale, shape, shift = numbers
        return Distribution("weibull", {"shape": shape, "scale": scale}, delay=shift)
    return Rate(numbers[0]) if term.tag == "exponential" else periodic_test(*numbers)


def as_xml(value: Value) -> str:
    if not isinstance(value, Term):
        return f'<float value="{float(value)!r}"/>'
    parts = [as_xml(argument) for argument in value.arguments]
    if pair := _PAIRS.get(value.tag):
        span = slice(0, -1) if value.tag == "switch" else slice(1, None)
        halves = zip(parts[span][::2], parts[span][1::2], strict=True)
        parts[span] = [f"<{pair}>{first}{second}</{pair}>" for first, second in halves]
    return f"<{value.tag}>{''.join(parts)}</{value.tag}>" if parts else f"<{value.tag}/>"
