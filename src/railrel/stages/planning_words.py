"""Wording that the notes on service and allocation share."""

from collections.abc import Iterable

_MOST_NAMED = 5


def some_of(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    hidden = len(distinct) - _MOST_NAMED
    return ", ".join(distinct[:_MOST_NAMED]) + (f" and {hidden} more" if hidden > 0 else "")
