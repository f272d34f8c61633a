"""Units of time, followed through an expression so that years never meet hours unconverted.

The format converts nothing, so a file may convert for itself, with a plain number such as 8760.
Such a number is recognised, and the value is not converted a second time.
"""

import math
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

_LIKE_A_CONVERSION = 0.005
"""Years of 365, 365.25 and 366 days all pass."""
_ROUGHLY = 0.05
_NEAR_A_CONVERSION = 30
_NOTABLE_FACTOR = 10
_MOST_FACTORS = 16


class DoubtfulConversionError(Exception):
    """A plain factor may or may not be meant to convert. The argument is that factor."""


class Unit(NamedTuple):
    """Of a value that, times exp(log_scale), is in hours to this power."""

    power: float = 0
    log_scale: float = 0
    log_factors: tuple[float, ...] = ()
    """The large and small plain numbers that the value has been multiplied by."""

    @classmethod
    def of_plain(cls, number: float) -> "Unit":
        is_notable = number != 0 and abs(math.log(abs(number))) > math.log(_NOTABLE_FACTOR)
        return cls(log_factors=(math.log(abs(number)),) if is_notable else ())

    @property
    def is_plain(self) -> bool:
        return _same(self.power, 0) and _same(self.log_scale, 0)

    @property
    def base(self) -> str | None:
        """The one unit of time that it is a power of, or None for a mix such as hours per year."""
        matches = (n for n, log in _BASES.items() if _same(self.log_scale, self.power * log))
        return next(matches, None)

    def to_the(self, exponent: float) -> "Unit":
        factors = tuple(exponent * factor for factor in self.log_factors)
        return Unit(exponent * self.power, exponent * self.log_scale, factors)

    def is_converted(self) -> bool:
        """Whether one or two of its plain factors, such as 24 and 365, take it to hours."""
        logs = (*self.log_factors, *map(sum, combinations(self.log_factors, 2)))
        return any(abs(log - self.log_scale) < _LIKE_A_CONVERSION for log in logs)


_BASES = {"hours": 0.0, "years": math.log(8760), "fit": math.log(1e9)}

PLAIN, HOURS = Unit(), Unit(1)
NAMED = {
    "hours": HOURS,
    "hours-1": HOURS.to_the(-1),
    "years": Unit(1, _BASES["years"]),
    "years-1": Unit(-1, -_BASES["years"]),
    "fit": Unit(-1, -_BASES["fit"]),
}


def product(units: Iterable[Unit]) -> Unit:
    powers, scales, factors = zip(*units, strict=True)
    unit = Unit(sum(powers), sum(scales), sum(factors, ())[-_MOST_FACTORS:])
    return Unit(unit.power) if not _same(unit.log_scale, 0) and unit.is_converted() else unit


def conversion(unit: Unit, wanted: Unit) -> float:
    """What to multiply a value by to have it in a unit of the same power."""
    ratio = product([unit, wanted.to_the(-1)])
    if _same(ratio.log_scale, 0):
        return 1.0
    plain = sum(ratio.log_factors)
    miss = abs(plain - ratio.log_scale)
    # A round number, such as a chance of 0.001 on each demand, does not come of dividing by 8760.
    if miss < math.log(_NEAR_A_CONVERSION) and (
        miss < _ROUGHLY or not _is_round(plain) or _is_round(ratio.log_scale)
    ):
        raise DoubtfulConversionError(math.exp(plain))
    return math.exp(ratio.log_scale)


def is_hours_in_a_year(value: object, unit: Unit) -> bool:
    is_year = isinstance(value, float) and math.isclose(value, 8760, rel_tol=_LIKE_A_CONVERSION)
    return is_year and unit == HOURS


def _is_round(log: float) -> bool:
    return math.isclose(float(f"{math.exp(log):.2g}"), math.exp(log))


def _same(one: float, other: float) -> bool:
    return abs(one - other) < 1e-9
