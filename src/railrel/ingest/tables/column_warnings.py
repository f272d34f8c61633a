"""Warnings about columns that may have been given the wrong role, or none."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from railrel.ingest.tables.column_names import name_rank
from railrel.ingest.tables.column_values import LOG_ROLES, QUANTITIES
from railrel.ingest.tables.headers import Header, WantedRole
from railrel.ingest.values.evidence import shortened
from railrel.ingest.values.numbers import read_flag
from railrel.notation.labels import clean_label, label_key
from railrel.notation.roles import LAYOUTS, ROLES, UNIT_NAMES
from railrel.project.sources import Source

_COUNTS = WantedRole(("count", "failures", "number of failures", "تعداد", "تعداد خرابی"))
_SCALE = re.compile(r"(?i)(?<![\d.])(1[,. ]?|')000|10\^\d|thousand|million|هزار|میلیون")
_MUST_NOT_BE_MISSED = ("time_of_day", "downtime", "delay_minutes", "count", "entry_age")
_FEWEST_STEPS = 6


def column_warnings(
    header: Header, source: Source, layout: str, roles: dict[str, int]
) -> list[str]:
    table = _Table(header, source, layout, roles)
    return [
        *table.other_candidates(),
        *table.unread_roles(),
        *table.unread_counts(),
        *table.unread_outcomes(),
        *table.scales(),
        *table.units_by_row(),
        *table.ages_or_gaps(),
    ]


@dataclass(frozen=True)
class _Table:
    header: Header
    source: Source
    layout: str
    roles: dict[str, int]

    def _unused(self, wanted: WantedRole | None = None) -> list[int]:
        indexes = self.header.candidates(wanted) if wanted else range(len(self.header.names))
        return [index for index in indexes if index not in self.roles.values()]

    def _is_open(self, role: str) -> bool:
        """Neither found, nor settled by the user."""
        return role not in self.roles and role not in self.source.columns

    def other_candidates(self) -> Iterator[str]:
        header = self.header
        for role, index in self.roles.items():
            name = header.names[index]
            other_candidates = [
                f"'{header.names[other]}'"
                for other in self._unused(LOG_ROLES[role])
                if header.samples(other) not in ([], header.samples(index))
                and (name != role or header.names[other].startswith(f"{role} ("))
            ]
            if other_candidates and role not in self.source.columns:
                yield f"{role} is taken from '{name}', not from {' or '.join(other_candidates)}"

    def unread_roles(self) -> Iterator[str]:
        """Columns with a role's name whose values do not fit it."""
        for role in filter(self._is_open, _MUST_NOT_BE_MISSED):
            if role in LAYOUTS[self.layout].roles:
                for index in self._unused(WantedRole(ROLES[role], role in QUANTITIES)):
                    values = self.header.samples(index)
                    if values and not (role == "time_of_day" and self._is_in_the_date(values[0])):
                        name, value = self.header.names[index], shortened(values[0])
                        yield f"'{name}', with values such as '{value}', is not read as {role}"

    def _is_in_the_date(self, time: str) -> bool:
        clock = re.search(r":\d\d", time)
        dates = self.header.samples(self.roles["failed_at"])
        return clock is not None and any(clock[0] in date for date in dates[:3])

    def unread_counts(self) -> Iterator[str]:
        for index in self._unused(_COUNTS) if self._is_open("count") else ():
            if set(self.header.samples(index)) - {"1"}:
                yield f"each row counts once, whatever '{self.header.names[index]}' says"

    def unread_outcomes(self) -> Iterator[str]:
        if not (self._is_open("event") and self._is_open("censored")):
            return
        named = self._unused(WantedRole((*ROLES["event"], *ROLES["censored"])))
        if self.layout == "dated_log":
            remedy = "`exclude` such rows"
            suspects = [index for index in named if self._has_survivors(index)]
        else:
            remedy = "map `event` or `censored`"
            two_valued = [i for i in self._unused() if len(set(self.header.samples(i))) == 2]
            suspects = sorted({*named, *two_valued})
        for name in (self.header.names[index] for index in suspects):
            yield f"every row counts as a failure; if '{name}' says otherwise, {remedy}"

    def _has_survivors(self, index: int) -> bool:
        flags = {read_flag(text, is_censoring=False) for text in self.header.samples(index)}
        return {True, False} <= flags

    def scales(self) -> Iterator[str]:
        for role in QUANTITIES:
            if role in self.roles and _SCALE.search(name := self.header.heading(self.roles[role])):
                yield f"the numbers in '{name}' are read as written, without that factor"

    def units_by_row(self) -> Iterator[str]:
        """A column of units that vary by row, as SAP writes H or MIN beside a duration."""
        for index in self._unused():
            units = {UNIT_NAMES.get(label_key(text)) for text in self.header.samples(index)}
            if len(units) > 1 and None not in units and set(QUANTITIES) & set(self.roles):
                name = self.header.names[index]
                yield f"each column of numbers is read in one unit, whatever '{name}' says"

    def ages_or_gaps(self) -> Iterator[str]:
        """A column named `time` may hold cumulative ages, gaps, lifetimes or times of day."""
        main_role = LAYOUTS[self.layout].required[0]
        name = self.header.names[self.roles[main_role]]
        if self.source.layout or main_role in self.source.columns or name == main_role:
            return
        if self.layout == "dated_log" and self._is_time_a_number():
            name = self.header.names[self.roles["time_of_day"]]
            yield f"'{name}' is read as the time of day; if it is an age, map it as age or lifetime"
        elif self.layout == "age_log":
            rises, falls = self._steps(self.roles["asset"], self.roles[main_role])
            if rises + falls >= _FEWEST_STEPS and 4 * min(rises, falls) >= rises + falls:
                yield f"'{name}' is read as cumulative age, though it rises and falls for one asset"
        elif self.layout == "life_table" and name_rank(name, ROLES["age"], True) is not None:
            systems = [index for role, index in self.roles.items() if role == "subsystem"]
            for index in (*systems, *self._unused()):
                if "count" not in self.roles and self._looks_like_assets(index):
                    remedy = (
                        f"if '{self.header.names[index]}' names repaired units, map it as asset"
                    )
                    yield f"'{name}' is read as lifetimes; {remedy}"

    def _is_time_a_number(self) -> bool:
        """1200 may be noon or an age; 0730 and 7:30 are no ages."""
        index = self.roles.get("time_of_day")
        if index is None or name_rank(self.header.names[index], ROLES["age"], True) is None:
            return False
        values = self.header.samples(index)
        return bool(values) and all(_whole_part(text) and text[0] != "0" for text in values)

    def _looks_like_assets(self, index: int) -> bool:
        """Several labels, each with rising times. In a column named `system`, one rise will do."""
        rises, falls = self._steps(index, self.roles["lifetime"])
        fewest = 1 if label_key(self.header.names[index]) == "system" else _FEWEST_STEPS
        return rises >= fewest and not falls and len(set(self.header.samples(index))) > 1

    def _steps(self, label: int, age: int) -> tuple[int, int]:
        """How often the age rises and falls from a row to the next with the same label."""
        ages = defaultdict(list)
        for cells in (row.cells for row in self.header.below):
            if len(cells) > max(label, age) and (whole := _whole_part(cells[age])) is not None:
                ages[cells[label]].append(whole)
        steps = [later - earlier for each in ages.values() for earlier, later in pairwise(each)]
        return sum(step > 0 for step in steps), sum(step < 0 for step in steps)


def _whole_part(text: str) -> int | None:
    match = re.fullmatch(r"([0-9]{1,15})([.,][0-9]+)?", clean_label(text))
    return int(match[1]) if match else None
