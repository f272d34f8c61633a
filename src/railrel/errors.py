"""The one error that users see without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_CHOICES_SHOWN = 30


class InputError(ValueError):
    """Input that railrel refuses: where it is, what is wrong with it, and what to do."""

    def __init__(self, place: str, cause: str, remedy: str) -> None:
        # All three go to the base class so that the error survives pickling between workers.
        super().__init__(place, cause, remedy)
        self.place = place
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.place}: {self.cause.rstrip('.')}. {self.remedy}"


class NotInLogError(InputError):
    """A setting or a model asks for what the log lacks. On a past day that may be yet to come."""


def valid_choices(given: str, choices: Iterable[str]) -> str:
    """A remedy that lists what may stand in place of `given`, the nearest first."""
    names = list(dict.fromkeys(choices))
    nearest = get_close_matches(given, names, n=1)
    hint = f"Did you mean '{nearest[0]}'? " if nearest else ""
    listed = ", ".join(names[:_MOST_CHOICES_SHOWN]) or "none"
    hidden = len(names) - _MOST_CHOICES_SHOWN
    return f"{hint}Valid choices: {listed}{f' and {hidden} more' if hidden > 0 else ''}."
