"""What the first values of a column look like, and so which roles it can have."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice

from railrel.ingest.tables.column_names import name_rank, read_name
from railrel.ingest.tables.headers import Header, WantedRole
from railrel.ingest.values.numbers import OUTCOMES, read_flag
from railrel.notation.dates import date_time_with_colons, read_date, time_with_colons
from railrel.notation.labels import clean_label, label_key
from railrel.notation.roles import ROLES, UNIT_NAMES

_TIME = re.compile(r"[ T,_@-]*\b\d{1,2}:\d\d.*|T\d\d:.*")
_VALUES_TESTED = 40
QUANTITIES = ("downtime", "delay_minutes", "meter", "age", "lifetime", "entry_age")


def without_time(text: str) -> str:
    return _TIME.sub("", text)


@lru_cache(maxsize=10_000)
def is_date(text: str) -> bool:
    text = date_time_with_colons(clean_label(text))
    day = without_time(text) or text.rpartition(" ")[2]
    return not text.startswith("1899") and read_date(day) is not None


def is_written_date(text: str) -> bool:
    """A date that could not be taken for a number."""
    return is_date(text) and not re.fullmatch(r"[\d.,]{1,7}|\d+([.,]\d*)?", clean_label(text))


def _is_time_of_day(text: str) -> bool:
    return ":" in time_with_colons(clean_label(text))


@lru_cache(maxsize=10_000)
def _is_quantity(text: str) -> bool:
    return re.match(r"([-+.,]|PT?)?\d", clean_label(text)) is not None and not is_written_date(text)


def _is_flag(text: str) -> bool:
    return read_flag(text, is_censoring=False) is not None


def _holds_events(name: str, samples: Sequence[str]) -> bool:
    if read_name(name).whole.startswith("cens"):
        # Under this name 1 is a failure to some programs and a survivor to others; F is clear.
        return any(label_key(text) in OUTCOMES for text in samples)
    return any(map(_is_flag, samples))


def _mostly(test: Callable[[str], bool], samples: Sequence[str]) -> bool:
    tested = samples[:: 1 + len(samples) // _VALUES_TESTED]
    needed = (len(tested) + 1) // 2
    return len(list(islice(filter(test, tested), needed))) == needed


def _holds_dates(name: str, samples: Sequence[str]) -> bool:
    may_be_age = name_rank(name, ROLES["age"], may_have_unit=True) is not None
    return _mostly(is_written_date if may_be_age else is_date, samples)


def _holds_ends(name: str, samples: Sequence[str]) -> bool:
    if read_name(name).whole in ("end", "ende"):
        # As likely a kilometre post, which could pass for a serial date or for 12.30.
        return _mostly(lambda text: is_written_date(text) or ":" in text, samples)
    return _mostly(lambda text: is_date(text) or _is_time_of_day(text), samples)


_FITS: dict[str, Callable[[str, Sequence[str]], bool]] = {
    "failed_at": _holds_dates,
    "restored_at": _holds_ends,
    "time_of_day": lambda _, values: _mostly(_is_time_of_day, values),
    "restored_time_of_day": lambda _, values: _mostly(_is_time_of_day, values),
    # One flag is enough: the other rows are then refused, and do not pass for failures.
    "event": _holds_events,
    "censored": lambda _, values: any(map(_is_flag, values)),
    "asset": lambda _, values: (
        not values or not _mostly(lambda v: label_key(v) in UNIT_NAMES, values)
    ),
    # A key that repeats would make distinct failures count as one.
    # `_id` is the row number that open-data portals add.
    "record_id": lambda name, values: name != "_id" and len(set(values)) >= 0.9 * len(values),
    **dict.fromkeys((*QUANTITIES, "count"), lambda _, values: _mostly(_is_quantity, values)),
}
LOG_ROLES = {
    role: WantedRole(names, role in QUANTITIES, _FITS.get(role, lambda name, values: True))
    for role, names in ROLES.items()
}


def date_columns(header: Header) -> list[str]:
    samples = {name: header.samples(index) for index, name in enumerate(header.names)}
    return [name for name, values in samples.items() if values and _mostly(is_written_date, values)]
