"""Counts and lists as they stand in messages."""

from collections.abc import Iterable

_MOST_LISTED = 5


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some_of(items: Iterable[object], separator: str = ", ") -> str:
    """The first few, and how many more there are."""
    texts = [str(item) for item in items]
    hidden = len(texts) - _MOST_LISTED
    return separator.join(texts[:_MOST_LISTED]) + (f" and {hidden:,} more" if hidden > 0 else "")
