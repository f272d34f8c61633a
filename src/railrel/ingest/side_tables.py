"""Registers, code tables and other small tables, in any of the forms that an export may have."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from railrel.errors import InputError, valid_choices
from railrel.ingest.formats.opening import open_file
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.formats.sheets import Cells, Sheet
from railrel.ingest.tables.column_values import date_columns
from railrel.ingest.tables.data_rows import RowFilter, ValueKind
from railrel.ingest.tables.headers import Header, HeaderSearch, WantedRole
from railrel.ingest.tables.log_tables import (
    asked_sheets,
    header_place,
    missing_named_column,
    no_header,
)
from railrel.ingest.values.collector import EvidenceCollector
from railrel.ingest.values.conventions import POSSIBLE_YEARS, ConventionChoice, Conventions
from railrel.ingest.values.date_times import DateTimeColumn
from railrel.ingest.values.evidence import Evidence, row_place, shortened
from railrel.ingest.values.numbers import NumberColumn
from railrel.ingest.values.texts import clean_labels
from railrel.project.sources import Reading

_EARLIEST_YEAR = 1825


@dataclass(frozen=True)
class Role:
    kind: ValueKind
    synonyms: tuple[str, ...] = ()
    is_required: bool = False


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    header: Header
    indexes: dict[str, int]

    def unread_columns(self) -> list[int]:
        """Those that hold something and have no role."""
        filled = filter(self.header.samples, range(len(self.header.names)))
        return [index for index in filled if index not in self.indexes.values()]


def read_table(
    path: Path,
    roles: Mapping[str, Role],
    reading: Reading | None = None,
    warn: Callable[[str], None] = lambda message: None,
    with_headings: bool = False,
) -> pl.DataFrame:
    """`source_row` and a column for each role, all NULL where the file lacks it.

    Nothing is set aside: a cell that cannot be read, or an empty required one, is refused.
    `warn` is told what had to be guessed. `with_headings` adds `<role>_heading`, the column's name
    with any unit below it, and `unread_headings`, the filled columns that have no role.
    """
    reading, name = reading or Reading(), str(path)
    for role in reading.columns:
        if role not in roles:
            raise InputError(name, f"'{role}' is not a role here", valid_choices(role, roles))
    wanted = {
        r: WantedRole((r, *role.synonyms), role.kind == "number") for r, role in roles.items()
    }
    search = HeaderSearch(wanted, reading)
    opened = open_file(RawFile.open(path, name), reading, search.rate)
    tables = _find_tables(name, asked_sheets(name, opened.sheets, reading), roles, search)
    blocks = [
        _Block(name, table, cells, roles)
        for table in tables
        for cells in _data_rows(name, table, roles, search)
    ]
    evidence = Evidence.pooled(block.collector.evidence[0] for block in blocks)
    evidence.counts["point_is_usual"] = opened.separator == "," or tables[0].sheet.has_named_columns
    decision = ConventionChoice(name, evidence, Evidence(), reading)
    conventions = decision.conventions(POSSIBLE_YEARS)
    for doubt in decision.doubts.values():
        raise InputError(
            doubt.place, doubt.cause, doubt.remedy.partition(";")[0] + ", beside its `path`."
        )
    guesses = [*decision.assumptions, *_column_warnings(tables, roles, search)]
    if opened.is_encoding_guessed:
        guesses.append(f"not UTF-8, and read as {opened.encoding}. `encoding` decides this")
    for guess in dict.fromkeys(guesses):
        warn(f"{path.name}: {guess}.")
    types = {"label": pl.String(), "number": pl.Float64(), "date": pl.Datetime("us")}
    schema: dict[str, pl.DataType] = {"source_row": pl.Int64()}
    schema |= {role: types[roles[role].kind] for role in roles}
    frames = [block.typed(conventions) for block in blocks]
    if with_headings:
        schema |= {f"{role}_heading": pl.String() for role in roles}
        schema["unread_headings"] = pl.List(pl.String)
        frames = [f.with_columns(**b.headings()) for f, b in zip(frames, blocks, strict=True)]
    return pl.concat([pl.DataFrame(schema=schema), *frames], how="diagonal")


def _column_warnings(
    tables: Sequence[_Table], roles: Mapping[str, Role], search: HeaderSearch
) -> Iterator[str]:
    for table in tables:
        header = table.header
        unread = [header.names[index] for index in table.unread_columns()]
        for role, index in table.indexes.items():
            name = header.names[index]
            if role not in search.reading.columns and f"{name} (2)" in unread:
                yield f"{role} is taken from the first column '{name}'. `columns` decides this"
        lacking = [
            role
            for role in roles
            if roles[role].kind == "date" and role not in {*table.indexes, *search.reading.columns}
        ]
        for name in date_columns(header) if lacking else ():
            if name in unread:
                remedy = f"If it is {' or '.join(lacking)}, map it under `columns`"
                yield f"'{name}' holds dates and is not read. {remedy}"


def _find_tables(
    name: str, sheets: list[Sheet], roles: Mapping[str, Role], search: HeaderSearch
) -> list[_Table]:
    """The sheets that were asked for, or else all that have the fullest set of roles."""
    tables = [
        _Table(sheet, header, header.assign(search.roles, search.reading))
        for sheet in sheets
        if (header := search.header_of(sheet))
    ]
    if not tables:
        raise no_header(name, sheets, search.reading)
    required = [role for role in roles if roles[role].is_required]
    best = max(tables, key=lambda t: (set(required) <= set(t.indexes), len(t.indexes)))
    tables = [t for t in tables if search.reading.sheets or set(t.indexes) == set(best.indexes)]
    for table in tables:
        place, names = header_place(name, table.sheet, table.header), table.header.names
        if mistake := missing_named_column(place, table.header, search.reading):
            raise mistake
        for role in required or ([] if table.indexes else list(roles)):
            if role not in table.indexes:
                remedy = f"Rename its column to {role}. {valid_choices(role, names)}"
                raise InputError(place, f"no column has the role {role}", remedy)
    return tables


def _data_rows(
    name: str, table: _Table, roles: Mapping[str, Role], search: HeaderSearch
) -> list[Cells]:
    main_role = max(table.indexes, key=lambda r: (roles[r].is_required, roles[r].kind != "label"))
    row_filter = RowFilter(
        *(name, table.sheet.name, table.header.names, table.indexes[main_role]),
        main_kind=roles[main_role].kind,
        search=search,
    )
    blocks = list(table.sheet.blocks(table.header.row))
    return [row_filter.data_rows(block(), [block is blocks[-1]])[0] for block in blocks]


class _Block:
    def __init__(self, name: str, table: _Table, cells: Cells, roles: Mapping[str, Role]) -> None:
        self._name, self._table, self._roles = name, table, roles
        self.collector = EvidenceCollector([table.sheet.name], cells)
        for row, _, detail, _ in cells.malformed.iter_rows():
            place = f"{name}, {row_place(table.sheet.name, row)}"
            raise InputError(place, detail, "Put a cell that holds the separator in quotes.")
        self._texts = {role: cells.frame.to_series(i) for role, i in table.indexes.items()}
        self._columns: dict[str, DateTimeColumn | NumberColumn] = {}
        for role, texts in self._texts.items():
            if roles[role].kind == "date":
                self._columns[role] = DateTimeColumn(
                    self._heading(role), texts, None, self.collector
                )
            elif roles[role].kind == "number":
                self._columns[role] = NumberColumn(self._heading(role), texts, self.collector)

    def typed(self, conventions: Conventions) -> pl.DataFrame:
        values = {role: self._values(role, conventions) for role in self._texts}
        for role, typed in values.items():
            if self._roles[role].is_required:
                self._refuse(role, typed.is_null(), "a value is needed", "Fill it in.")
        return pl.DataFrame({"source_row": self.collector.row_numbers, **values})

    def headings(self) -> dict[str, pl.Expr]:
        header = self._table.header
        unread = [header.names[index] for index in self._table.unread_columns()]
        indexes = self._table.indexes.items()
        of_roles = {f"{role}_heading": pl.lit(header.heading(index)) for role, index in indexes}
        return {**of_roles, "unread_headings": pl.lit(unread, pl.List(pl.String))}

    def _values(self, role: str, conventions: Conventions) -> pl.Series:
        column = self._columns.get(role)
        if column is None:
            return clean_labels(self._texts[role])
        if isinstance(column, NumberColumn):
            numbers = column.values(conventions)
            is_bad = numbers.is_null() & ~column.is_empty
            self._refuse(role, is_bad, "this is not a number", "Write one such as 1234.5.")
            return numbers
        dates = column.as_written(conventions)
        is_bad = (dates.dt.year() < _EARLIEST_YEAR).fill_null(~column.is_empty)
        self._refuse(role, is_bad, "this is not a date", "Write one such as 2024-03-31.")
        return dates

    def _heading(self, role: str) -> str:
        return self._table.header.names[self._table.indexes[role]]

    def _refuse(self, role: str, is_bad: pl.Series, cause: str, remedy: str) -> None:
        for position in is_bad.arg_true():
            row = row_place(self._table.sheet.name, self.collector.row_numbers[position])
            text = shortened(self._texts[role][position])
            place = f"{self._name}, {row}, column '{self._heading(role)}'"
            raise InputError(place, f"{cause}: '{text}'" if text else cause, remedy)
