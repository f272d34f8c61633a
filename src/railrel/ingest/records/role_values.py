"""The dates and numbers of a block's rows, by role."""

import math

import numpy as np
import polars as pl

from railrel.errors import InputError
from railrel.ingest.records.refusals import Refusals
from railrel.ingest.tables.column_names import read_name
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.values.collector import EvidenceCollector
from railrel.ingest.values.conventions import POSSIBLE_YEARS, Conventions
from railrel.ingest.values.date_times import DateTimeColumn, from_utc, to_utc
from railrel.ingest.values.numbers import SECONDS_IN, NumberColumn, read_flag
from railrel.ingest.values.texts import Distinct
from railrel.notation.labels import label_key
from railrel.notation.roles import DEFAULT_UNITS
from railrel.project.sources import Source

_FIELDS = {
    "downtime": "downtime_hours",
    "delay_minutes": "delay_minutes",
    "meter": "meter",
    "age": "age",
    "lifetime": "age",
    "entry_age": "entry_age",
    "count": "unit_count",
}
_STORED_UNITS = {role: unit for role, (_, unit) in DEFAULT_UNITS.items()}
_TIME_ROLES = {"failed_at": "time_of_day", "restored_at": "restored_time_of_day"}
_MOST_UNITS = 1e12
_FAR_TOO_LONG = 30
_FEWEST_SUMMED = 3
_STILL_OPEN_YEAR = 9999


def unit_of(role: str, columns: LogColumns, source: Source) -> str | None:
    """The unit that a setting or the column's name gives."""
    given = {"downtime": source.downtime_unit, "delay_minutes": source.delay_unit}
    return given.get(role) or columns.unit_of(role)


class RoleValues:
    """Making it collects the evidence. `typed` gives the values once the conventions are known."""

    def __init__(
        self,
        texts: dict[str, pl.Series],
        columns: LogColumns,
        source: Source,
        time_zone: str | None,
        collector: EvidenceCollector,
    ) -> None:
        self._texts, self._columns, self._source = texts, columns, source
        self._time_zone, self._collector = time_zone, collector
        self._date_times = {
            role: DateTimeColumn(
                columns.headings[role], texts[role], texts.get(time_role), collector
            )
            for role, time_role in _TIME_ROLES.items()
            if role in texts
        }
        self._numbers = {
            role: NumberColumn(columns.headings[role], texts[role], collector, self._unit(role))
            for role in _FIELDS
            if role in texts
        }

    def _unit(self, role: str) -> str | None:
        is_age = role in ("age", "lifetime", "entry_age")
        unit = unit_of(role, self._columns, self._source)
        return unit or _STORED_UNITS.get(role, "hours" if is_age else None)

    def typed(self, conventions: Conventions, refusals: Refusals) -> dict[str, pl.Series]:
        values: dict[str, pl.Series] = {}
        if "failed_at" in self._date_times:
            values |= self._failed(conventions, refusals)
        if "restored_at" in self._date_times:
            values |= self._restored(values, conventions, refusals)
        for role, column in self._numbers.items():
            values[_FIELDS[role]] = self._amounts(role, column, conventions, refusals)
        if "downtime_hours" in values and "restored_at" in values:
            elapsed = (
                values["restored_at_utc"] - values["failed_at_utc"]
            ).dt.total_seconds() / 3600
            ratio, texts = values["downtime_hours"] / elapsed, self._texts["downtime"]
            self._collector.add("downtime_checked", ratio.is_finite(), texts)
            self._collector.add(
                "downtime_too_long", ratio.is_finite() & (ratio > _FAR_TOO_LONG), texts
            )
        if self._columns.layout == "life_table":
            self._look_for_a_sum(values["age"])
        for role in {"event", "censored"} & set(self._texts):
            values["is_failure"] = self._flags(role, refusals)
        return values

    def _look_for_a_sum(self, lifetimes: pl.Series) -> None:
        """Note a last lifetime that equals the sum of the others: it may be an unlabelled total."""
        sums = []
        for lives in (lifetimes[rows] for rows in self._collector.blocks):
            last = lives[-1] if len(lives) > _FEWEST_SUMMED else None
            is_sum = bool(last) and math.isclose(2 * (last or 0), float(lives.sum()), rel_tol=1e-6)
            sums.append(lives.eq_missing(last) & is_sum)
        self._collector.add("sum", pl.concat(sums), self._texts["lifetime"])

    def _failed(self, conventions: Conventions, refusals: Refusals) -> dict[str, pl.Series]:
        column = self._date_times["failed_at"]
        refusals.add("failed_at_required", column.is_empty, column.texts, "gives no date")
        written = column.as_written(conventions)
        years = written.dt.year().fill_null(0).to_numpy()
        for rows, evidence in zip(self._collector.blocks, self._collector.evidence, strict=True):
            counts = np.bincount(years[rows])
            for year in np.flatnonzero(counts[1:]) + 1:
                evidence.counts[f"year:{year}"] += int(counts[year])
        written = self._checked("failed_at", written, conventions.years, conventions, refusals)
        has_time = column.has_time(conventions)
        local, utc = self._local_and_utc("failed_at", written, has_time)
        return {"failed_at": local, "failed_at_utc": utc, "has_time_of_day": has_time}

    def _restored(
        self, failed: dict[str, pl.Series], conventions: Conventions, refusals: Refusals
    ) -> dict[str, pl.Series]:
        column, start = self._date_times["restored_at"], self._date_times["failed_at"]
        written = column.as_written(conventions)
        written = written.fill_null(column.after(start.as_written(conventions)))
        is_open = written.dt.year().eq_missing(_STILL_OPEN_YEAR)
        written = written.zip_with(~is_open, start.as_written(conventions))
        years = self._source.plausible_years or POSSIBLE_YEARS
        written = self._checked("restored_at", written, years, conventions, refusals)
        has_time = column.has_time(conventions)
        local, utc = self._local_and_utc("restored_at", written, has_time)
        if self._time_zone and (is_early := (utc < failed["failed_at_utc"]).fill_null(False)).any():
            # The hour that comes twice in autumn.
            utc = self._local_and_utc("restored_at", written, has_time, "latest")[1].zip_with(
                is_early, utc
            )
        # "Restored that same day" gives no downtime, and is not before the failure.
        is_vague = ~has_time & local.dt.date().eq_missing(failed["failed_at"].dt.date())
        is_vague |= is_open
        return {
            "restored_at": local.set(is_vague, None),
            "restored_at_utc": utc.set(is_vague, None),
        }

    def _checked(
        self,
        role: str,
        written: pl.Series,
        years: tuple[int, int],
        conventions: Conventions,
        refusals: Refusals,
    ) -> pl.Series:
        column, time_role = self._date_times[role], _TIME_ROLES[role]
        if time_role in self._texts:
            times = self._texts[time_role]
            refusals.add(f"{time_role}_unreadable", column.has_bad_time, times, "is not a time")
        is_unread = written.is_null() & ~column.is_empty
        if is_unread.any():
            complaint = f"is not a {conventions.calendar.title()} date or has no valid time"
            refusals.add(f"{role}_unreadable", is_unread, column.texts, complaint)
        is_stray = ~written.dt.year().is_between(*years).fill_null(True)
        complaint = f"is outside {years[0]} to {years[1]}; see `plausible_years`"
        refusals.add(f"{role}_implausible", is_stray, column.texts, complaint)
        return written.set(is_stray, None)

    def _local_and_utc(
        self, role: str, written: pl.Series, has_time: pl.Series, ambiguous: str = "earliest"
    ) -> tuple[pl.Series, pl.Series]:
        """In the project's time zone and in UTC. A date without a time keeps its day."""
        offset, zone = self._date_times[role].offset, self._time_zone
        names = [self._columns.headings[r] for r in (role, _TIME_ROLES[role]) if r in self._texts]
        is_utc = zone and any("utc" in read_name(name).words for name in names)
        own_zone = self._source.time_zone or ("UTC" if is_utc else zone)
        utc = to_utc(written, zone, ambiguous)
        if own_zone == zone and offset.null_count() == len(offset):
            return written, utc
        stated = (written.cast(pl.Int64) - offset).cast(written.dtype)
        is_moved = has_time & (offset.is_not_null() | (own_zone != zone))
        utc = stated.fill_null(to_utc(written, own_zone, ambiguous)).zip_with(is_moved, utc)
        return from_utc(utc, zone).zip_with(is_moved, written), utc

    def _amounts(
        self, role: str, column: NumberColumn, conventions: Conventions, refusals: Refusals
    ) -> pl.Series:
        amounts = column.values(conventions)
        if role in (self._columns.main_role, "count"):
            refusals.add(f"{role}_required", column.is_empty, column.texts, f"gives no {role}")
        is_unread = amounts.is_null() & ~column.is_empty
        refusals.add(f"{role}_unreadable", is_unread, column.texts, "is not a number")
        if role == "count":
            is_odd = ((amounts != amounts.round()) | (amounts.abs() > _MOST_UNITS)).fill_null(False)
            refusals.add("count_unreadable", is_odd, column.texts, "is not a number of units")
            return amounts.set(is_odd, None).cast(pl.Int64)
        if role in _STORED_UNITS and (unit := self._unit(role)) != _STORED_UNITS[role]:
            if unit not in SECONDS_IN:
                setting = DEFAULT_UNITS[role][0]
                raise self._mistake(role, f"is in {unit}", f"Convert it, or set `{setting}`.")
            return amounts * SECONDS_IN[unit] / SECONDS_IN[_STORED_UNITS[role]]
        return amounts

    def _flags(self, role: str, refusals: Refusals) -> pl.Series:
        distinct = Distinct(self._texts[role])
        if "t" in map(label_key, distinct.values.drop_nulls()):
            cause = "holds T, so its F may mean false or failed"
            raise self._mistake(role, cause, "Write 1 and 0, true and false, or F and S.")
        flags = distinct.map(lambda text: read_flag(text, role == "censored"), pl.Boolean)
        complaint = "is none of 1/0, true/false, yes/no and F/S"
        refusals.add(f"{role}_unreadable", flags.is_null(), self._texts[role], complaint)
        return flags

    def _mistake(self, role: str, cause: str, remedy: str) -> InputError:
        return InputError(f"column '{self._columns.name_of(role)}'", cause, remedy)
