"""Which row is the header, and which of its columns has each role."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from railrel.ingest.formats.sheets import Row, Sheet
from railrel.ingest.tables.column_names import (
    distinct_names,
    find_column,
    name_rank,
    ranked_columns,
    read_name,
)
from railrel.ingest.values.texts import BLANKS
from railrel.notation.roles import CURRENCY, UNIT_NAMES
from railrel.project.sources import Reading

_ROWS_SEARCHED = 100
_FORMAT = re.compile(rf"(?i)(dd|mm|yy|hh?)[dmyhs]*([-/.: ][dmyhs]+)+|%|{CURRENCY}")
_NUMBER_OR_NOTHING = re.compile(r"(?i)\s*([-+.,]?\d|-*$|n/?a$)")
_HAS_LETTER = re.compile(r"[^\W\d_]")


@dataclass(frozen=True)
class WantedRole:
    """A role to look for."""

    synonyms: tuple[str, ...]
    may_have_unit: bool = False
    fits: Callable[[str, Sequence[str]], bool] = lambda name, samples: True
    """Whether a column of that name, with those first values, can have the role."""


@dataclass(frozen=True)
class Header:
    row: Row
    below: Sequence[Row]
    units: Sequence[str] = ()
    """A second header row of units, whose number `row` then has."""

    @classmethod
    def at(cls, rows: Sequence[Row], may_have_units: bool) -> "Header":
        first, *below = rows
        if may_have_units and below and _is_row_of_units(*(row.cells for row in below[:2])):
            return cls(Row(below[0].number, first.cells), below[1:], below[0].cells)
        return cls(first, below)

    def heading(self, index: int) -> str:
        """The column's name, and its unit if that has a row of its own."""
        return " ".join([self.names[index], *self.units[index : index + 1]]).strip()

    @cached_property
    def names(self) -> tuple[str, ...]:
        return distinct_names(tuple(self.row.cells))

    def samples(self, index: int) -> list[str]:
        """The first values of a column, from the rows that are more than a remark."""
        return self._columns[index]

    @cached_property
    def _columns(self) -> list[list[str]]:
        width, least = len(self.names), min(2, sum(map(bool, self.row.cells)))
        rows = [row.cells for row in self.below if sum(map(bool, row.cells)) >= least]
        columns = ([cells[index] for cells in rows if index < len(cells)] for index in range(width))
        return [[cell for cell in cells if cell.strip().lower() not in BLANKS] for cells in columns]

    def candidates(self, wanted: WantedRole) -> list[int]:
        """The columns that may have a role, the best first. One named as the role always may."""
        return [
            index
            for rank, index in ranked_columns(self.names, wanted.synonyms, wanted.may_have_unit)
            if rank == 0 or wanted.fits(self.names[index], self.samples(index))
        ]

    def assign(self, roles: Mapping[str, WantedRole], reading: Reading) -> dict[str, int]:
        """Columns that the settings name, then those with a role's own name, then synonyms."""
        assigned = {}
        for role, names in reading.columns.items():
            found = [i for name in names if (i := find_column(name, self.names)) is not None]
            if found and role in roles:
                assigned[role] = found[0]
        open_roles = {r: self.candidates(roles[r]) for r in roles if r not in reading.columns}
        for must_be_exact in (True, False):
            for role, candidates in open_roles.items():
                free = [index for index in candidates if index not in assigned.values()]
                if free and role not in assigned:
                    is_exact = name_rank(self.names[free[0]], (role,), False) == 0
                    if is_exact or not must_be_exact:
                        assigned[role] = free[0]
        return {role: assigned[role] for role in roles if role in assigned}


def _is_row_of_units(cells: Sequence[str], below: Sequence[str] = ()) -> bool:
    texts = [cell.strip(" ()[]") for cell in cells]
    filled = {index: text for index, text in enumerate(texts) if text.strip("-")}
    if any(len(text) >= 20 or re.search(r"\d", text) for text in filled.values()):
        return False
    # D and S may be codes as well as days and seconds, but a unit has numbers below it.
    worded = {index for index, text in enumerate(below) if not _NUMBER_OR_NOTHING.match(text)}
    units = sum(
        bool(_FORMAT.fullmatch(text)) or (text.casefold() in UNIT_NAMES and index not in worded)
        for index, text in filled.items()
    )
    return 2 * units > len(filled)


@dataclass(frozen=True)
class HeaderSearch:
    roles: Mapping[str, WantedRole]
    reading: Reading

    def header_of(self, sheet: Sheet) -> Header | None:
        index = 0 if sheet.has_named_columns and sheet.head else self._best_row(sheet.head)
        return None if index is None else Header.at(sheet.head[index:], not sheet.has_named_columns)

    def rate(self, rows: Sequence[Row]) -> tuple[float, ...]:
        """A score that is highest when the rows were split at the right separator."""
        index = self._best_row(rows)
        if index is None:
            return ()
        width = len(rows[index].cells)
        evenness = sum(len(row.cells) == width for row in rows[index:]) / len(rows[index:])
        return self.known_names(rows[index].cells), width > 1 and evenness > 0.5, evenness, width

    def known_names(self, cells: Sequence[str]) -> int:
        return len(set(filter(self._is_known, cells)))

    @cached_property
    def _is_known(self) -> Callable[[str], bool]:
        """Remembered, because the files of a source repeat their names and labels."""

        @lru_cache(maxsize=10_000)
        def is_known(cell: str) -> bool:
            name = read_name(cell) if _HAS_LETTER.search(cell) else None
            return name is not None and not self._known_keys.isdisjoint(name[:3])

        return is_known

    @cached_property
    def _known_keys(self) -> frozenset[str]:
        given = [name for names in self.reading.columns.values() for name in names if name]
        usual = [name for wanted in self.roles.values() for name in wanted.synonyms]
        return frozenset(read_name(name).whole for name in (*given, *usual)) - {""}

    def _best_row(self, rows: Sequence[Row]) -> int | None:
        if self.reading.header_row:
            numbers = [row.number for row in rows]
            wanted = self.reading.header_row
            return numbers.index(wanted) if wanted in numbers else None
        if not rows:
            return None
        filled = [sum(map(bool, map(str.strip, row.cells))) for row in rows]
        usual = Counter(filled).most_common(1)[0][0]

        def merit(index: int) -> tuple[bool, int, bool]:
            cells = rows[index].cells
            known = self.known_names(cells)
            # A row of data has numbers, even if a word in it is also the name of a role.
            values = known and sum(cell.strip()[:1].isdigit() for cell in cells)
            is_likely = known > 2 * values and 2 * filled[index] >= min(usual, 4)
            return is_likely, max(0, known - values), filled[index] >= usual

        return max(range(min(len(rows), _ROWS_SEARCHED)), key=merit)
