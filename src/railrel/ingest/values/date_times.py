"""Columns of dates and times. For speed, each distinct date and time is read only once."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from railrel.ingest.formats.sheets import TRUE_NUMBER
from railrel.ingest.values.collector import EvidenceCollector, as_flags
from railrel.ingest.values.conventions import Conventions
from railrel.ingest.values.texts import Distinct, clean_labels, without_blanks
from railrel.notation.dates import WrittenDate, date_time_with_colons, read_date, time_with_colons

_SECOND, _DAY = 1_000_000, 86_400_000_000
_UP_TO_HOUR = r"^(?:(?<day>.*?)[ T,_@-]+)?(?<hour>[0-9]{1,2})$"
_AFTER_HOUR = (
    r"(?i)^(?<minute>[0-5]?[0-9])(?::(?<second>[0-5]?[0-9](?:[.,][0-9]+)?))?"
    r" ?(?<half>[ap]\.?m\.?|[قب]\.? ?ظ\.?)? ?(?:(?<zone>z|utc|[a-z]{2,3}t)|h|uhr)?"
    r" ?(?:(?<sign>[+-])(?<hours>[01]?[0-9]):?(?<minutes>[0-5][0-9])?)?$"
)
# Only abbreviations that mean one offset in the whole world, which IST and CST do not.
_ZONE_MINUTES = {
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 60, "cet": 60, "cest": 120},
    **{"eet": 120, "eest": 180, "irst": 210, "irdt": 270, "est": -300, "edt": -240},
}
_TIME_THEN_DATE = r"^([0-9]{1,2}:[0-9:]+)[ ,-]+([0-9]+[/.-][0-9]+[/.-][0-9]+)$"
_ORDER_IN_NAME = {
    "day_first": re.compile(r"(?i)\bdd?\Wmm?\Wyy"),
    "month_first": re.compile(r"(?i)\bmm?\Wdd?\Wyy"),
}
_PERSIAN = r"[\x{0600}-\x{06ff}]"


@dataclass(frozen=True)
class DateAndTime:
    day: Distinct
    """The date as written."""
    time_of_day: pl.Series
    """Microseconds after midnight."""
    offset: pl.Series
    """Microseconds ahead of UTC."""
    is_bad: pl.Series
    """Whether there is a time that cannot be read."""


def split_date_times(
    texts: pl.Series,
    collector: EvidenceCollector,
    with_colons: Callable[[str], str] = date_time_with_colons,
) -> DateAndTime:
    parts = _split_usual(_rewritten(texts, ~texts.str.contains(":", literal=True), with_colons))
    if collector.has_any(parts.is_bad):
        swapped = _rewritten(texts, parts.is_bad, str).str.replace(_TIME_THEN_DATE, "$2 $1")
        if collector.has_any(swapped != texts):
            is_odd = ~swapped.str.contains(":", literal=True)
            return _split_usual(_rewritten(swapped, is_odd, with_colons))
    return parts


def split_times(texts: pl.Series, collector: EvidenceCollector) -> DateAndTime:
    if collector.has_any(texts.str.contains("^0[.,][0-9]{3}")):
        # Among such fractions of a day, 0.25 is one too and not 00:25.
        texts = texts.str.replace(f"^(0[.,][0-9]{{2}}){TRUE_NUMBER}?$", "${1}0")
    return split_date_times(texts, collector, time_with_colons)


def _rewritten(texts: pl.Series, is_chosen: pl.Series, rewrite: Callable[[str], str]) -> pl.Series:
    positions = is_chosen.arg_true()
    if positions.is_empty():
        return texts
    chosen = Distinct(texts[positions])
    new = [text and rewrite(text) for text in without_blanks(chosen.values).to_list()]
    return texts.clone().scatter(positions, chosen.spread(pl.Series(new, dtype=pl.String)))


def _split_usual(texts: pl.Series) -> DateAndTime:
    halves = texts.str.splitn(":", 2).struct.unnest()
    left, right = Distinct(halves.to_series(0)), Distinct(halves.to_series(1))
    has_time = halves.to_series(1).is_not_null()
    whole = clean_labels(left.values)
    heads = whole.str.extract_groups(_UP_TO_HOUR).struct.unnest()
    tails = _read_tails(clean_labels(right.values))
    hour, shift = pl.col("hour"), pl.col("shift")
    hours = pl.when(shift.is_null()).then(hour).when(hour <= 12).then(hour % 12 + shift)
    clock = hours * 3600 * _SECOND + pl.col("rest")
    rows = tails[right.positions].with_columns(hour=left.spread(heads["hour"].cast(pl.Int64)))
    clocks = rows.select(pl.when(clock <= _DAY).then(clock)).to_series()
    # The text before the first colon ends in the hour, unless the row has no time.
    choices = has_time.cast(pl.UInt32) * len(whole) + left.positions
    day = Distinct.of_choices(pl.concat([whole, heads["day"]]), choices)
    return DateAndTime(day, clocks, rows["offset"], has_time & clocks.is_null())


def _read_tails(texts: pl.Series) -> pl.DataFrame:
    def number(name: str) -> pl.Expr:
        return pl.col(name).str.replace(",", ".", literal=True).cast(pl.Float64)

    seconds = number("minute") * 60 + number("second").fill_null(0)
    ahead = (number("hours") * 60 + number("minutes").fill_null(0)) * 60 * _SECOND
    offset = pl.when(pl.col("sign") == "-").then(-ahead).otherwise(ahead)
    zone = pl.col("zone").str.to_lowercase()
    named = zone.replace_strict(_ZONE_MINUTES, default=None, return_dtype=pl.Int64) * 60 * _SECOND
    return (
        texts.str.extract_groups(_AFTER_HOUR)
        .struct.unnest()
        .select(
            rest=pl.when(zone.is_null() | named.is_not_null()).then((seconds * _SECOND).round()),
            shift=pl.col("half").str.contains("^[pPب]").cast(pl.Int64) * 12,
            offset=pl.coalesce(offset, named),
        )
        .cast(pl.Int64)
    )


class DateTimeColumn:
    """A date column and, where there is one, its column of times."""

    def __init__(
        self, name: str, dates: pl.Series, times: pl.Series | None, collector: EvidenceCollector
    ):
        self.texts = dates
        parts = split_date_times(dates, collector)
        self._days = parts.day
        self._written = [(text and read_date(text)) or None for text in parts.day.values.to_list()]
        self._time_of_day, self.offset, self._is_bad = parts.time_of_day, parts.offset, parts.is_bad
        self._has_day = parts.day.spread(parts.day.values.is_not_null())
        self.has_bad_time = pl.repeat(False, len(dates), eager=True)
        if times is not None:
            self._add_times(split_times(times, collector))
        self._collect_evidence(name, collector)

    def _add_times(self, times: DateAndTime) -> None:
        is_given = times.time_of_day.is_not_null()
        is_filled = times.day.spread(times.day.values.is_not_null())
        self.has_bad_time = times.is_bad | (is_filled & ~is_given)
        self._time_of_day = times.time_of_day.fill_null(self._time_of_day.replace(0, None))
        # The Z of 2024-01-05T00:00Z is about that midnight, not about the time beside it.
        self.offset = times.offset.zip_with(is_given, self.offset)

    def _collect_evidence(self, name: str, collector: EvidenceCollector) -> None:
        positions: dict[str, list[int]] = {}
        for position, text in enumerate(self._days.values.to_list()):
            for kind in _kinds_of(text) if text else ():
                positions.setdefault(kind, []).append(position)
        used = collector.values_used(self._days) if "short_year" in positions else []
        for kind, found in positions.items():
            is_found = np.zeros(len(self._written), bool)
            is_found[found] = True
            if ":" in kind:
                collector.add_counts(kind, [is_found[days].any() for days in used])
            else:
                collector.add(kind, self._days.spread(pl.Series(is_found)), self.texts)
            if kind == "short_year":
                is_persian = as_flags(self.texts.str.contains(_PERSIAN))
                is_named_so = pl.Series([name]).str.contains(_PERSIAN)[0]
                shows_persian = [
                    is_found[days].any() and (is_named_so or is_persian[rows][:100].any())
                    for days, rows in zip(used, collector.blocks, strict=True)
                ]
                collector.add_counts("persian", shows_persian)
        collector.add("midnight", self._time_of_day == 0, self.texts)
        collector.add("clock", self._time_of_day != 0, self.texts)
        collector.add("offset", self.offset.is_not_null(), self.texts)
        collector.add(
            "no_offset", self._time_of_day.is_not_null() & self.offset.is_null(), self.texts
        )
        for order, pattern in _ORDER_IN_NAME.items():
            collector.add_counts(f"named_{order}", bool(pattern.search(name)))

    @property
    def is_empty(self) -> pl.Series:
        return ~self._has_day & self._time_of_day.is_null() & ~self._is_bad

    def has_time(self, conventions: Conventions) -> pl.Series:
        is_filler = self._time_of_day.eq_missing(0) & (not conventions.has_times)
        return self._time_of_day.is_not_null() & ~is_filler

    def as_written(self, conventions: Conventions) -> pl.Series:
        """The dates and times without regard to any zone; NULL where they cannot be read."""
        order, calendar = conventions.date_order, conventions.calendar
        days = [written and written.resolve(order, calendar) for written in self._written]
        midnights = self._days.spread(pl.Series(days, dtype=pl.Date).cast(pl.Int64) * _DAY)
        date_times = (midnights + self._time_of_day.fill_null(0)).cast(pl.Datetime("us"))
        return date_times.set(self._is_bad | self.has_bad_time, None)

    def after(self, starts: pl.Series) -> pl.Series:
        """A restoration time without a date is the first such time at or after the failure."""
        start = starts.cast(pl.Int64)
        date_times = (start + (self._time_of_day - start) % _DAY).cast(pl.Datetime("us"))
        return date_times.set(self._has_day, None)


@lru_cache(maxsize=100_000)
def _kinds_of(text: str) -> tuple[str, ...]:
    written = read_date(text)
    return tuple(_kinds(written, text)) if written else ()


def _kinds(written: WrittenDate, text: str) -> Iterator[str]:
    readings = written.readings
    yield "date"
    if written.calendar:
        yield written.calendar
    if set(readings) != {"any"}:
        yield "ordered"
    elif readings["any"][2] <= 12:
        yield "swappable"
    orders = [order for order in ("day_first", "month_first") if order in readings]
    if len(orders) == 1:
        yield orders[0]
    elif orders and readings["day_first"] != readings["month_first"]:
        yield "either_order"
    if orders and "." in text:
        yield "dotted"
    if written.has_short_year:
        yield "short_year"
        if "year_first" in readings:
            yield f"leading:{readings['year_first'][0]}"
            yield f"trailing:{readings['year_first'][2]}"
        if set(readings) == {"year_first"}:
            yield "only_year_first"
        if "year_first" not in readings:
            yield "not_year_first"


def to_utc(clock: pl.Series, zone: str | None, ambiguous: str = "earliest") -> pl.Series:
    """A time that summer time skips is read on the clock as it stood before."""
    if zone is None:
        return clock

    def convert(times: pl.Series) -> pl.Series:
        aware = times.dt.replace_time_zone(zone, ambiguous=ambiguous, non_existent="null")  # type: ignore[arg-type]
        return aware.dt.convert_time_zone("UTC").dt.replace_time_zone(None)

    utc = convert(clock)
    if utc.null_count() > clock.null_count():
        return utc.fill_null(convert(clock.dt.offset_by("-1d")).dt.offset_by("1d"))
    return utc


def from_utc(utc: pl.Series, zone: str | None) -> pl.Series:
    aware = utc.dt.replace_time_zone("UTC").dt.convert_time_zone(zone or "UTC")
    return aware.dt.replace_time_zone(None)
