"""What the column names of a table of alternatives say about its units."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from railrel.errors import InputError
from railrel.ingest.tables.column_names import read_name
from railrel.notation.roles import UNIT_NAMES
from railrel.planning.problem import HOURS_PER_YEAR
from railrel.steps.time_units import CALENDAR_HOURS
from railrel.wording import some_of

COST_PARTS = ("investment", "operation", "maintenance")
WANTED_UNITS = {
    "mtbf": "hours",
    "mttr": "hours",
    "delay": "train hours a year",
    "operation": "the cost of a year",
    "maintenance": "the cost of a year",
}

_DURATIONS = ("mtbf", "mttr", "delay")
_YEARLY = ("delay", "operation", "maintenance")
_MULTIPLE = re.compile(r"x?10+|10?e\d|000s?|k|kh|thousands?|millions?")
_PER = re.compile(r"(?i)/|(?<![a-z])per(?![a-z])| در ")
_IN_BRACKETS = re.compile(r"[(\[]([^)\]]*)")
_PERIODS = {"daily": "days", "weekly": "weeks", "monthly": "months"}
_FOR_THE_READER = {"description", "note", "notes", "remark", "remarks", "comment", "comments"}


@dataclass(frozen=True)
class Unit:
    factor: float = 1.0
    """Turns the column's figures into hours, and into a year's where they are yearly."""
    name: str | None = None
    """Hours once converted, or a unit of use such as km. None if the heading names none."""


def unit_of(role: str, heading: str, place: str) -> Unit:
    amount, *period = _PER.split(heading, maxsplit=1)
    words = read_name(amount).words
    # "Delay (train h/year)" has an amount and a period; "Delay (year)" only a period.
    units = list(dict.fromkeys(UNIT_NAMES[word] for word in words if word in UNIT_NAMES))
    periods = [UNIT_NAMES.get(w) for text in period for w in read_name(text).words[:1]]
    periods += [_PERIODS[word] for word in words if word in _PERIODS]
    if role in _YEARLY and not periods and units[-1:] == ["years"]:
        periods.append(units.pop())
    factor = 1.0
    if role in _YEARLY and periods:
        if periods[0] not in CALENDAR_HOURS:
            raise _not_understood(role, heading, place)
        factor = HOURS_PER_YEAR / CALENDAR_HOURS[periods[0]]
    if role not in _DURATIONS:
        return Unit(factor)
    if len(units) > 1 or any(map(_MULTIPLE.fullmatch, words)):
        raise _not_understood(role, heading, place)
    if units and units[0] in CALENDAR_HOURS:
        return Unit(factor * CALENDAR_HOURS[units[0]], "hours")
    if units and role != "mtbf":
        raise _not_understood(role, heading, place)
    return Unit(factor, units[0] if units else None)


def doubts_about(headings: Mapping[str, str], unread: Sequence[str]) -> Iterator[str]:
    """What the reader cannot settle from the names of the columns. `headings` are by role."""
    if ignored := [name for name in unread if read_name(name).whole not in _FOR_THE_READER]:
        yield (
            f"These columns of the alternatives were not read: {some_of(ignored)}. If one holds "
            "components or costs, give it its role with --column, or `columns` beside `path`."
        )
    costs = [headings[role] for role in ("cost", *COST_PARTS) if role in headings]
    if "cost" in headings and len(costs) > 1 and "investment" not in headings:
        yield (
            f"Where '{headings['cost']}' is filled in, it is taken as the whole life-cycle cost "
            f"and {some_of(costs[1:])} is not added. If it is only a price, name it investment."
        )
    if len(set(filter(None, map(_currency, costs)))) > 1:
        yield (
            f"The costs in {some_of(costs)} are taken as they stand, although their units may "
            "differ. Give them all in one."
        )


def _currency(heading: str) -> str:
    remark = _IN_BRACKETS.search(heading)
    return "".join(_PER.split(remark[1])[0].casefold().split()) if remark else ""


def _not_understood(role: str, heading: str, place: str) -> InputError:
    cause = f"the unit of the column '{heading}' cannot be converted"
    return InputError(place, cause, f"Give {WANTED_UNITS[role]}, and name the column {role}.")
