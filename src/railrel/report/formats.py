"""Figures as the page prints them. A NULL is a dash."""

from datetime import date, timedelta
from decimal import Decimal

from railrel.report.tables import Row
from railrel.wording import MONTH_NAMES, figure

MISSING = "–"

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALLEST_PERCENT = 1e-5
MONTHS = tuple(name[:3] for name in MONTH_NAMES)


def with_power_of_ten(digits: str) -> str:
    mantissa, _, exponent = digits.partition("e")
    power = f"×10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent else ""
    return f"{mantissa}{power}".replace("-", "−")


def number(value: float | None, digits: int = 3) -> str:
    if value is None:
        return MISSING
    return f"{value:,}" if isinstance(value, int) else with_power_of_ten(figure(value, digits))


def percent(share: float | None, digits: int = 3) -> str:
    """Neither 0% nor 100% unless the share is just that."""
    if share is None:
        return MISSING
    if 0 < share < _SMALLEST_PERCENT:
        return f"<{percent(_SMALLEST_PERCENT)}"
    hundredths = Decimal(figure(share, digits).replace(",", "")) * 100
    return f"{hundredths.normalize():,f}%"


def rough_percent(share: float | None) -> str:
    """For a share of a whole, where the distance from 100% needs no digits of its own."""
    return f"{share:.0%}" if share is not None and 0.1 <= share < 0.995 else percent(share, 2)


def change(relative: float | None) -> str:
    if relative is None:
        return MISSING
    sign = "+" if relative > 0 else "−" if relative < 0 else ""
    return sign + (f"{relative:,.0%}" if relative >= 0.995 else rough_percent(abs(relative)))


def bounds(lower: float | None, upper: float | None, digits: int = 3) -> str:
    if lower is None:
        return MISSING if upper is None else f"below {number(upper, digits)}"
    if upper is None:
        return f"above {number(lower, digits)}"
    return f"{number(lower, digits)} to {number(upper, digits)}"


def p_value(value: float | None) -> str:
    if value is None:
        return MISSING
    return "<0.001" if value < 0.001 else ">0.99" if value > 0.99 else f"{value:.2g}"


def day(moment: date | None) -> str:
    return MISSING if moment is None else f"{moment.day} {MONTHS[moment.month - 1]} {moment.year}"


def words(identifier: str | None) -> str:
    return MISSING if identifier is None else identifier.replace("_", " ")


def one_unit(time_unit: str) -> str:
    return words(time_unit).removesuffix("s")


def duration(value: float | None, time_unit: str, digits: int = 3) -> str:
    if value is None:
        return MISSING
    shown = number(value, digits)
    return f"{shown} {one_unit(time_unit) if shown == '1' else words(time_unit)}"


def mean_time(group: Row, name: str = "current_mtbf") -> str:
    """A row of reliability_parameters: its MTBF, or the bound if no failure has been seen."""
    if group[name] is None and (lower := group[f"{name}_lower"]) is not None:
        return f"above {duration(lower, group['time_unit'])}"
    return duration(group[name], group["time_unit"])


def within_data(group: Row) -> str:
    """A row of reliability_parameters: its reliability over the longest life observed."""
    estimate, lower = group["reliability_at_longest"], group["reliability_at_longest_lower"]
    shown = f"above {number(lower, 4)}" if estimate is None else number(estimate, 4)
    return f"{shown} at {duration(group['longest_life'], group['time_unit'])}"


def within_data_bounds(group: Row) -> str:
    return bounds(group["reliability_at_longest_lower"], group["reliability_at_longest_upper"], 4)


def bounds_on(row: Row, name: str) -> str:
    return bounds(row[f"{name}_lower"], row[f"{name}_upper"])


def horizon(forecast: Row) -> str:
    """A row of forecasts: how far it looks ahead."""
    if forecast["forecast_to"] is None:
        return duration(forecast["horizon"], forecast["time_unit"])
    days = (forecast["forecast_to"] - forecast["forecast_from"]) / timedelta(days=1)
    return "a year" if round(days) in (365, 366) else duration(days, "days")
