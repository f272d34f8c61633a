"""How a file writes dates and numbers: decided on all of its rows, never row by row.

A setting decides first, then the file's own cells, then the other files of its source.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from railrel.errors import InputError
from railrel.ingest.values.evidence import Evidence
from railrel.project.sources import Reading

POSSIBLE_YEARS = (1950, 2099)
_ORDERS = ("day_first", "month_first")
_STRAY_GAP_YEARS = 3
_STRAY_SHARE = 0.02
_BUSY_ROWS_A_YEAR = 5
_ROWS_MISSED_IN_GAP = 100


@dataclass(frozen=True)
class Conventions:
    date_order: str = "day_first"
    calendar: str = "gregorian"
    decimal_mark: str = "point"
    has_times: bool = True
    """False where every time is 00:00, which is how many programs write a plain date."""
    years: tuple[int, int] = POSSIBLE_YEARS

    def relevant_to(self, evidence: Evidence) -> tuple[object, ...]:
        """Only the conventions that change the values of rows with this evidence."""
        first, last = self.years
        has_strays = any(not first <= year <= last for year in evidence.numbered("year"))
        return (
            self.date_order if evidence["ordered"] else None,
            self.calendar if evidence["date"] else None,
            self.decimal_mark if evidence["either_point"] or evidence["either_comma"] else None,
            self.has_times if evidence["midnight"] else None,
            self.years if has_strays else None,
        )


@dataclass
class ConventionChoice:
    """The conventions of one file, with what is in doubt and what had to be assumed."""

    file_name: str
    own: Evidence
    others: Evidence
    reading: Reading
    doubts: dict[str, InputError] = field(default_factory=dict)
    """By the setting that decides each."""
    assumptions: list[str] = field(default_factory=list)

    def conventions(self, years: tuple[int, int]) -> Conventions:
        order = self.reading.date_order
        if (
            self.own["either_order"]
            and order in _ORDERS
            and not (self.own[order] or self.others[order])
        ):
            self.assumptions.append(
                f"no date proves `date_order: {order}`; it rests on the setting"
            )
        return Conventions(
            order or self._date_order(),
            self.reading.calendar or self._calendar(),
            self.reading.decimal_mark or self._decimal_mark(),
            self.own["clock"] > 0 or (self.others["clock"] > 0 and self.own["midnight"] < 3),
            years,
        )

    def _doubt(self, kind: str, cause: str, setting: str) -> None:
        place, text = self.own.examples[kind]
        remedy = f"Set {setting} for this file in project.yaml; `railrel init` writes one."
        doubt = InputError(f"{self.file_name}, {place}", f"'{text}' {cause}", remedy)
        self.doubts[re.findall(r"\w+", setting)[0]] = doubt

    def _proven(self, setting: str, choices: tuple[str, str], is_needed: bool) -> str | None:
        own = [choice for choice in choices if self.own[choice]]
        others = [choice for choice in choices if self.others[choice]]
        if not own and len(others) == 1 and is_needed:
            self.assumptions.append(
                f"`{setting}: {others[0]}` is taken from the other files of the source"
            )
        proven = own or others
        return proven[0] if len(proven) == 1 else None

    def _date_order(self) -> str:
        own, setting = self.own, "`date_order: day_first` or `date_order: month_first`"
        if self._may_be_year_first():
            setting = "`date_order` to year_first, day_first or month_first, and `calendar` too,"
            self._doubt("short_year", "may have its year first or last", setting)
            return "year_first"
        if own["day_first"] and own["month_first"]:
            usual, rare = sorted(_ORDERS, key=lambda kind: -own[kind])
            place, text = own.examples[usual]
            cause = f"has the {rare.replace('_', ' ')}, but '{text}' in {place} has not"
            self._doubt(rare, cause, f"{setting}, which quarantines the dates that do not fit,")
            return usual
        if proven := self._proven("date_order", _ORDERS, own["either_order"] > 0):
            return proven
        if len(named := [order for order in _ORDERS if own[f"named_{order}"]]) == 1:
            return named[0]
        if own["either_order"] and own["dotted"] == own["ordered"]:
            self.assumptions.append("01.02.2024 is read day first. `date_order` decides this")
        elif own["either_order"]:
            self._doubt("either_order", "may have its day or its month first", setting)
        return "day_first"

    def _may_be_year_first(self) -> bool:
        """In a log the days vary more than the years, so 24/03/01 to 24/03/31 is suspect."""
        if not self.own["short_year"]:
            return False
        seen = self.own if self.own["not_year_first"] else Evidence.pooled([self.own, self.others])
        if 2 * seen["only_year_first"] > seen["short_year"]:
            return True
        is_possible = 20 * seen["not_year_first"] < seen["short_year"]
        return is_possible and len(seen.numbered("leading")) < len(seen.numbered("trailing"))

    def _calendar(self) -> str:
        for seen in (self.own, self.others):
            if seen["jalali"] or seen["gregorian"]:
                return "jalali" if seen["jalali"] > seen["gregorian"] else "gregorian"
        if self.own["short_year"] and self.own["persian"]:
            setting = "`calendar: jalali` or `calendar: gregorian`"
            self._doubt("short_year", "may be a Jalali or a Gregorian date", setting)
        return "gregorian"

    def _decimal_mark(self) -> str:
        own = self.own
        kinds = [kind for kind in ("either_point", "either_comma") if own[kind]]
        if proven := self._proven("decimal_mark", ("point", "comma"), bool(kinds)):
            return proven
        if kinds and not own["point"] and not own["comma"]:
            if own["point_is_usual"] and own["either_point"] and not own["grouped_by_point"]:
                return "point"
            if kinds == ["either_comma"] and own["grouped_by_comma"]:
                self.assumptions.append("1,234 is read as 1234. `decimal_mark` decides this")
                return "point"
            if kinds == ["either_point"] and own["grouped_by_point"] and not own["point_is_usual"]:
                self.assumptions.append("1.234 is read as 1234. `decimal_mark` decides this")
                return "comma"
        if kinds:
            setting = "`decimal_mark: point` or `decimal_mark: comma`"
            self._doubt(kinds[0], "may have a decimal mark or a thousands separator", setting)
            return "point" if own["point_is_usual"] or own["point"] > own["comma"] else "comma"
        return "point"


def plausible_years(evidence: Evidence) -> tuple[int, int]:
    """The possible years, less any few rows that lie years away from a busy log.

    One mistyped year would stretch the observation window, and with it every MTBF.
    """
    first, last = POSSIBLE_YEARS
    counts = {year: n for year, n in evidence.numbered("year").items() if first <= year <= last}
    years, total = sorted(counts), sum(counts.values())
    busy_rate = sum(count * count for count in counts.values()) / max(1, total)
    if busy_rate <= _BUSY_ROWS_A_YEAR:
        return POSSIBLE_YEARS
    earlier = 0
    for before, after in pairwise(years):
        earlier += counts[before]
        gap = after - before - 1
        if gap >= _STRAY_GAP_YEARS or gap * busy_rate >= _ROWS_MISSED_IN_GAP:
            if earlier <= max(1, _STRAY_SHARE * total):
                first = after
            elif total - earlier <= max(1, _STRAY_SHARE * total):
                return first, before
    return first, last
