"""Scales with round ticks, for any values that a table may hold."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from railrel.report.formats import MONTHS, percent, with_power_of_ten

Values = Iterable[float | None]
Transform = Callable[[float], float]

_MOST_TICKS = 7
_LARGEST = 1e300
_SMALLEST = 1e-300
_SHARES = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.9999)
_FINER_SHARES = (0.03, 0.3, 0.7, 0.003, 0.05, 0.2, 0.02, 0.999, 0.0003)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24000)


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    """Both on the transformed scale."""
    ticks: dict[float, str]
    transform: Transform = float

    def share(self, value: float | None) -> float | None:
        """How far along the axis a value lies. None if the scale has no place for it."""
        if value is None or not math.isfinite(value):
            return None
        try:
            return (self.transform(value) - self.low) / (self.high - self.low)
        except ValueError:
            return None


def linear_axis(
    title: str, values: Values, *, from_zero: bool = True, as_percent: bool = False
) -> Axis:
    known = [value for value in values if value is not None and abs(value) < _LARGEST]
    known += [0.0] if from_zero or not known else []
    low, high = min(known), max(known)
    if high - low <= max(abs(high) * 1e-9, _SMALLEST):
        margin = abs(high) / 100 if abs(high) > _SMALLEST else 1.0
        low, high = (low - margin if low > margin else low), high + margin
    step = _round_step((high - low) / (_MOST_TICKS - 1))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    # An axis ends at a tick unless that would leave much of it empty.
    top = last * step if last * step - high < 0.6 * step else high + 0.1 * step
    marks = [index * step for index in range(first, last + 1) if index * step <= top]
    return Axis(title, first * step, top, dict(zip(marks, _labels(marks, as_percent), strict=True)))


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * 0.999)


def _labels(marks: list[float], as_percent: bool = False) -> list[str]:
    if as_percent:
        return [f"{100 * mark:.10g}%" for mark in marks]
    if 1e-3 <= max(map(abs, marks)) < 1e7:
        return [with_power_of_ten(f"{mark:,.11g}") for mark in marks]
    return [_scientific(mark) for mark in marks]


def _scientific(mark: float) -> str:
    mantissa, exponent = f"{mark:.10e}".split("e")
    return with_power_of_ten(f"{float(mantissa):.11g}e{exponent}") if mark else "0"


def log_axis(title: str, values: Values) -> Axis:
    logs = [math.log10(v) for v in values if v is not None and _SMALLEST < v < _LARGEST] or [0.0]
    margin = max(0.04 * (max(logs) - min(logs)), (0.8 - max(logs) + min(logs)) / 2)
    low, high = max(min(logs) - margin, -305), min(max(logs) + margin, 305)
    factors = (1, 2, 5) if high - low < 2.2 else (1,)
    stride = math.ceil((high - low) / _MOST_TICKS)
    marks = [
        factor * 10.0**power
        for power in range(math.floor(low), math.ceil(high) + 1)
        for factor in factors
        if power % stride == 0 and low <= power + math.log10(factor) <= high
    ]
    ticks = {mark: _labels([mark])[0].removeprefix("1×") for mark in marks}
    return Axis(title, low, high, ticks, math.log10)


def probability_axis(title: str, shares: Values, scale: Transform) -> Axis:
    """The side of probability paper, on which the scale's own distribution is a straight line."""
    scaled = [scale(share) for share in shares if share is not None and 0 < share < 1] or [0.0]
    low, high = min(scaled) - 0.5, max(scaled) + 0.3
    marks: list[float] = []
    for share in (*_SHARES, *_FINER_SHARES):
        has_room = all(abs(scale(share) - scale(mark)) > (high - low) / 13 for mark in marks)
        if has_room and low <= scale(share) <= high:
            marks.append(share)
    return Axis(title, low, high, {mark: percent(mark) for mark in sorted(marks)}, scale)


def day_number(moment: datetime) -> float:
    return (moment - datetime.min) / timedelta(days=1)


def date_axis(title: str, first: datetime, last: datetime) -> Axis:
    """Its values are those of `day_number`."""
    low = day_number(first)
    high = max(day_number(last), low + 1)
    ticks: dict[float, str] = {}
    if high - low < 80:
        for offset in range(math.ceil(low), math.floor(high) + 1, math.ceil((high - low) / 5)):
            date = datetime.min + timedelta(days=offset)
            ticks[offset] = f"{date.day} {MONTHS[date.month - 1]}"
        return Axis(f"{title} ({first.year})", low, high, ticks)
    months = range(12 * first.year + first.month - 1, 12 * last.year + last.month)
    step = next(step for step in _MONTH_STEPS if len(months) <= step * (7 if step >= 12 else 5))
    for year, month in (divmod(month, 12) for month in months if month % step == 0):
        if (start := day_number(datetime(year, month + 1, 1))) >= low:
            ticks[start] = f"{MONTHS[month]} {year}" if step < 12 else str(year)
    return Axis(title, low, high, ticks)
