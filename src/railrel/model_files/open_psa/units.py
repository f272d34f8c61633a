"""Units of time, followed through an expression so that years never meet hours unnoticed.

The format converts nothing, so a file may convert for itself, with a plain number such as 8760 or
its operating hours in a year. A unit therefore remembers the plain numbers that have scaled it.
"""

import math
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

_MOST_COUNT = 10
"""A plain factor up to this is a count or a share. No unit of time is so near to another."""
_MOST_SHARE_OF_FIT = 1e4
"""The same beside a fit, such as what a coverage leaves. Even a rate per year is further off."""
_LIKE_A_CONVERSION = 0.02
"""Years of 360 to 366 days all pass."""
_MOST_FACTORS = 16


class Unit(NamedTuple):
    """Of a value that, times exp(log_scale), is in hours to this power."""

    power: float = 0
    log_scale: float = 0
    log_factors: tuple[float, ...] = ()
    """The plain numbers that the value has been multiplied by since its unit was declared."""

    @classmethod
    def of_plain(cls, number: float) -> "Unit":
        return cls(log_factors=() if abs(number) in (0, 1) else (math.log(abs(number)),))

    @property
    def is_in_hours(self) -> bool:
        return same(self.log_scale, 0)

    @property
    def is_plain(self) -> bool:
        return same(self.power, 0) and self.is_in_hours

    @property
    def is_in_fit(self) -> bool:
        return not self.is_in_hours and same(self.log_scale, self.power * _LOG_FIT)

    @property
    def own_conversion(self) -> float:
        """The logarithm of those plain factors that work in the direction of hours."""
        towards = (log for log in self.log_factors if log * self.log_scale > 0)
        return 0 if self.is_in_hours else abs(sum(towards))

    @property
    def may_be_converted(self) -> bool:
        has_fit = any(same(abs(self.log_scale), _LOG_FIT - log) for log in (0, _LOG_YEAR))
        return self.own_conversion > math.log(_MOST_SHARE_OF_FIT if has_fit else _MOST_COUNT) + 1e-9

    @property
    def is_converted(self) -> bool:
        """Whether up to three plain factors, such as 52, 7 and 24, take it to hours."""
        logs = (sum(some) for n in (1, 2, 3) for some in combinations(self.log_factors, n))
        return self.may_be_converted and any(
            abs(log - self.log_scale) < _LIKE_A_CONVERSION for log in logs
        )

    def to_the(self, exponent: float) -> "Unit":
        factors = tuple(exponent * factor for factor in self.log_factors)
        return Unit(exponent * self.power, exponent * self.log_scale, factors)

    def over(self, other: "Unit") -> "Unit":
        return product([self, other.to_the(-1)])


_LOG_YEAR, _LOG_FIT = math.log(8760), math.log(1e9)

PLAIN, HOURS = Unit(), Unit(1)
NAMED = {
    "hours": HOURS,
    "hours-1": Unit(-1),
    "years": Unit(1, _LOG_YEAR),
    "years-1": Unit(-1, -_LOG_YEAR),
    "fit": Unit(-1, -_LOG_FIT),
}


def product(units: Iterable[Unit]) -> Unit:
    powers, scales, factors = zip(*units, strict=True)
    largest = sorted((log for logs in factors for log in logs), key=abs)[-_MOST_FACTORS:]
    return Unit(sum(powers), sum(scales), tuple(largest))


def is_hours_in_a_year(value: object, unit: Unit) -> bool:
    is_year = isinstance(value, float) and math.isclose(value, 8760, rel_tol=_LIKE_A_CONVERSION)
    return is_year and unit == HOURS


def same(one: float, other: float) -> bool:
    return abs(one - other) < 1e-9
