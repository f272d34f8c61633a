"""Events and blocks, read from YAML."""

from collections.abc import Mapping
from typing import Any, Literal

from railrel.errors import valid_choices
from railrel.families import MODELS, family_named
from railrel.model_files.yaml_format.event_trees import read_fuzzy
from railrel.model_files.yaml_format.values import Value
from railrel.systems.model import (
    Distribution,
    Event,
    FittedGroup,
    House,
    Law,
    PeriodicTest,
    Probability,
    Rate,
)

Fields = Mapping[str, Value]

_COMMON_KEYS = ("description", "undeveloped", "copies", "needed")
_RATE_KEYS = ("mttr", "initial", "test_interval", "first_test")
_LAW_KEYS: dict[str, tuple[str, ...]] = {
    "fitted": ("component", "state", "age", "mttr", "fuzzy"),
    "probability": (),
    "rate": _RATE_KEYS,
    "mtbf": _RATE_KEYS,
    "distribution": ("state", "age", "delay", "mttr"),
    "house": (),
    "fuzzy": (),
}
_ANY_NUMBER = float("-inf")


def read_event(name: str, value: Value, rating_scales: Any) -> Event:
    """A bare number is a probability. With nothing, the event has none."""
    if value.data is None:
        return Event(name, place=value.place)
    if isinstance(value.data, str):
        return Event(name, Probability(value.number(0, 1)), place=value.place)
    kind = _kind_of_law(value)
    parameters = _parameter_names(value) if kind == "distribution" else ()
    own_keys = (kind, *_LAW_KEYS[kind], *parameters) if kind else _LAW_KEYS
    fields = value.fields((*own_keys, *_COMMON_KEYS), (kind, *parameters) if kind else ())
    return Event(
        name,
        _read_law(kind, fields, rating_scales) if kind else None,
        description=fields["description"].text() if "description" in fields else "",
        is_undeveloped="undeveloped" in fields and fields["undeveloped"].flag(),
        copies=_copies(fields, kind),
        needed=whole_number(fields["needed"]) if "needed" in fields else None,
        place=value.place,
    )


def whole_number(value: Value) -> int:
    number = value.number(1)
    if not number.is_integer():
        raise value.mistake(f"{value.data} is not a whole number", "Give a count of 1 or more.")
    return int(number)


def one_of(value: Value, choices: tuple[str, ...]) -> Any:
    text = value.text()
    if text not in choices:
        raise value.mistake(f"'{text}' is not known here", valid_choices(text, choices))
    return text


def _kind_of_law(value: Value) -> str | None:
    keys = value.data if isinstance(value.data, dict) else {}
    for key in ("reliability", "availability"):
        # The nearest valid key is `probability`, which means the opposite.
        if key in keys:
            remedy = f"Write 1 - {key} as `probability`, or give a `rate` or an `mtbf`."
            raise value.mistake(f"a block states its chance of failure, not its {key}", remedy)
    if "distribution" in keys:
        return "distribution"
    kinds = [key for key in _LAW_KEYS if key in keys]
    if len(kinds) > 1 and kinds != ["fitted", "fuzzy"]:
        raise value.mistake(f"has both {kinds[0]} and {kinds[1]}", "Keep one of them.")
    return kinds[0] if kinds else None


def _parameter_names(value: Value) -> tuple[str, ...]:
    family = Value.at(value.document, (*value.path, "distribution"))
    return family_named(one_of(family, MODELS)).parameter_names


def _copies(fields: Fields, kind: str | None) -> int | Literal["all"]:
    if "copies" not in fields:
        return 1
    if fields["copies"].data != "all":
        return whole_number(fields["copies"])
    if kind != "fitted":
        raise fields["copies"].mistake(
            "`all` counts the assets of a fitted group", "Give a number."
        )
    return "all"


def _read_law(kind: str, fields: Fields, rating_scales: Any) -> Law:
    value = fields[kind]
    if kind == "probability":
        return Probability(value.number(0, 1))
    if kind == "house":
        return House(value.flag())
    if kind == "fuzzy":
        return read_fuzzy(value.document, value.path, rating_scales)
    if kind in ("rate", "mtbf"):
        return _rate(value.number() if kind == "rate" else 1 / _positive(value), fields)
    if "state" in fields and "age" in fields:
        raise fields["age"].mistake("an age says what state the item is in", "Remove `state`.")
    state = one_of(fields["state"], ("new", "in_service")) if "state" in fields else None
    return _fitted(fields, state) if kind == "fitted" else _distribution(fields, state)


def _positive(value: Value) -> float:
    if value.number() == 0:
        raise value.mistake("0 is out of range", "Give a number above 0.")
    return value.number()


def _number(fields: Fields, key: str, default: float = 0.0) -> float:
    return fields[key].number() if key in fields else default


def _mttr(fields: Fields) -> float | None:
    return _positive(fields["mttr"]) if "mttr" in fields else None


def _rate(rate: float, fields: Fields) -> Law:
    if "test_interval" not in fields:
        if "first_test" in fields:
            raise fields["first_test"].mistake("there are no tests", "Add `test_interval`.")
        return Rate(
            rate, _mttr(fields), fields["initial"].number(0, 1) if "initial" in fields else 0
        )
    if "initial" in fields:
        raise fields["initial"].mistake("a tested item starts as working", "Remove `initial`.")
    interval = _positive(fields["test_interval"])
    first_test = _number(fields, "first_test", interval)
    return PeriodicTest(rate, interval, first_test, _number(fields, "mttr"))


def _distribution(fields: Fields, state: str | None) -> Distribution:
    family = family_named(fields["distribution"].text())
    if state == "in_service" and family.is_process:
        raise fields["state"].mistake(
            f"a {family.name} process is never renewed", "Give its `age`."
        )
    if "delay" in fields and (state == "in_service" or "age" in fields):
        raise fields["delay"].mistake("only a new item can have a delay", "Remove it.")
    parameters = {name: fields[name].number(_ANY_NUMBER) for name in family.parameter_names}
    return Distribution(
        family.name,
        parameters,
        age=_number(fields, "age"),
        delay=_number(fields, "delay"),
        mttr=_mttr(fields),
        is_in_service=state == "in_service" and not family.has_constant_rate,
    )


def _fitted(fields: Fields, state: Any) -> FittedGroup:
    is_from_log = "mttr" in fields and fields["mttr"].data == "log"
    return FittedGroup(
        fields["fitted"].text(),
        fields["component"].text() if "component" in fields else None,
        state,
        fields["age"].number() if "age" in fields else None,
        "log" if is_from_log else _mttr(fields),
        fields["fuzzy"].flag() if "fuzzy" in fields else None,
        has_stated_copies="copies" in fields,
    )
