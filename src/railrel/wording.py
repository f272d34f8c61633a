"""Numbers, names and lists as they stand in sentences."""

import math
import re
import shlex
import sys
from collections.abc import Iterable
from datetime import date

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
"""Not strftime's, which follow the locale."""


def figure(value: float, digits: int = 3) -> str:
    """`digits` significant digits, but all of a whole part, and never 1 for what is below 1."""
    size = abs(value)
    if 10 ** (digits - 1) <= size < 1e12:
        return f"{value:,.0f}"
    if 0.9 < value < 1:
        # What matters in a reliability is how far it is from 1.
        digits = min(max(digits, 1 - math.floor(math.log10(1 - value))), 16)
    return f"{value:,.{digits}g}"


def counted(count: int, noun: str) -> str:
    """`noun` is singular, and takes an s."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some_of(names: Iterable[str], most: int = 5) -> str:
    distinct = list(dict.fromkeys(names))
    hidden = len(distinct) - most
    return ", ".join(distinct[:most]) + (f" and {hidden:,} more" if hidden > 0 else "")


def group_name(subsystem: str, component: str | None) -> str:
    return subsystem if component is None else f"{subsystem} / {component}"


def changed_since(rate_ratio: float, month: date) -> str:
    """A change in a failure rate. A gradual one is dated too, hence "about"."""
    if rate_ratio > 100:
        size = "over 100 times higher"
    elif rate_ratio > 1:
        size = f"{figure(rate_ratio, 2 if rate_ratio > 1.1 else 3)} times higher"
    else:
        size = f"{min(1 - rate_ratio, 0.99):.0%} lower"
    return f"{size} since about {MONTH_NAMES[month.month - 1]} {month.year}"


def as_argument(path: object) -> str:
    """A path in a command that the user may paste. cmd.exe knows no single quotes."""
    text = str(path)
    if sys.platform == "win32":
        return text if re.fullmatch(r"[\w.:/\\-]+", text) else f'"{text}"'
    return shlex.quote(text)
