"""Finds the sheets of an export that hold the failure log."""

from collections.abc import Sequence
from dataclasses import dataclass

from railrel.errors import InputError, valid_choices
from railrel.ingest.formats.sheets import Sheet
from railrel.ingest.limits import check_width
from railrel.ingest.tables.column_names import find_column
from railrel.ingest.tables.column_values import LOG_ROLES, date_columns
from railrel.ingest.tables.headers import Header, HeaderSearch
from railrel.ingest.tables.layouts import LogColumns, find_layout, missing_column
from railrel.ingest.values.evidence import row_place
from railrel.notation.labels import label_key, label_pattern
from railrel.project.sources import Reading, Source

_MOST_FULL_TITLE_ROWS = 2


class NoLogError(InputError):
    """The file is something else, such as a code table or a read-me, and holds no dates."""


@dataclass(frozen=True)
class LogTable:
    sheet: Sheet
    header: Header
    columns: LogColumns


def asked_sheets(file_name: str, sheets: Sequence[Sheet], reading: Reading) -> list[Sheet]:
    if not reading.sheets or not any(sheet.name for sheet in sheets):
        return list(sheets)
    patterns = [label_pattern(name) for name in reading.sheets]
    asked = [s for s in sheets if any(p.fullmatch(label_key(s.name or "")) for p in patterns)]
    if not asked:
        choices = valid_choices(reading.sheets[0], [sheet.name or "" for sheet in sheets])
        cause = f"has no sheet {' or '.join(map(repr, reading.sheets))}"
        raise InputError(file_name, cause, f"Correct `sheets`. {choices}")
    return asked


def header_place(file_name: str, sheet: Sheet, header: Header) -> str:
    if sheet.has_named_columns:
        return f"{file_name}, list '{sheet.name}'" if sheet.name else file_name
    return f"{file_name}, {row_place(sheet.name, header.row.number)}"


def no_header(file_name: str, sheets: Sequence[Sheet], reading: Reading) -> InputError:
    if reading.header_row and any(sheet.head for sheet in sheets):
        cause = f"has no column names in row {reading.header_row}"
        return InputError(file_name, cause, "Correct or remove `header_row`.")
    return NoLogError(file_name, "is empty", "Export it again, with a row of column names.")


def missing_named_column(place: str, header: Header, reading: Reading) -> InputError | None:
    for role, names in reading.columns.items():
        if all(names) and all(find_column(name, header.names) is None for name in names):
            return InputError(
                place,
                f"there is no column {' or '.join(map(repr, names))} for the role {role}",
                f"Correct `columns` or --column. {valid_choices(names[0], header.names)}",
            )
    return None


def find_log_tables(
    file_name: str, sheets: Sequence[Sheet], source: Source, search: HeaderSearch
) -> list[LogTable]:
    asked = asked_sheets(file_name, sheets, source)
    headers = [(sheet, header) for sheet in asked if (header := search.header_of(sheet))]
    if not headers:
        raise no_header(file_name, asked, source)
    tables, refused = [], []
    for sheet, header in headers:
        place = header_place(file_name, sheet, header)
        check_width(place, len(header.names))
        mistake = missing_named_column(place, header, source)
        if not mistake and (columns := find_layout(header, source)):
            _check_no_data_above(place, sheet, header, columns, source)
            tables.append(LogTable(sheet, header, columns))
        else:
            refused.append((header, mistake or missing_column(place, header, source)))
    if not tables:
        header, error = max(refused, key=lambda pair: search.known_names(pair[0].names))
        is_other = not any(date_columns(each) for each, _ in refused)
        is_other &= search.known_names(header.names) < min(3, len(header.names))
        raise NoLogError(*error.args) if is_other else error
    main = max(tables, key=lambda table: (len(table.columns.roles), len(table.header.below)))
    for header, error in refused:
        if source.sheets or _resembles(header, main, search):
            remedy = (
                f"{error.remedy} If this sheet is not the log, list those that are in `sheets`."
            )
            raise InputError(error.place, error.cause, remedy)
    return [table for table in tables if source.sheets or _is_like(table.columns, main.columns)]


def _resembles(header: Header, main: LogTable, search: HeaderSearch) -> bool:
    """Whether a sheet that cannot be read looks like the log. It is then refused, not skipped."""
    if main.columns.layout == "dated_log" and not date_columns(header):
        return False
    shared = {*map(label_key, header.row.cells)} & {*map(label_key, main.header.names)}
    is_headless = not search.known_names(header.names) and main.columns.layout == "dated_log"
    is_same_shape = len(header.names) == len(main.header.names) > 2
    return len(shared) >= max(2, 0.6 * len(main.header.names)) or (is_headless and is_same_shape)


def _is_like(columns: LogColumns, main: LogColumns) -> bool:
    """A date column is not enough, as a summary sheet has one too."""
    shared = set(columns.roles) & set(main.roles)
    return columns.layout == main.layout and (2 * len(shared) > len(main.roles) or len(shared) > 2)


def _check_no_data_above(
    place: str, sheet: Sheet, header: Header, columns: LogColumns, reading: Reading
) -> None:
    index, fits = columns.roles[columns.main_role], LOG_ROLES[columns.main_role].fits
    alike = [
        row
        for row in sheet.head
        if row.number < header.row.number
        and len(row.cells) > index
        and sum(map(bool, row.cells)) >= 0.75 * sum(map(bool, header.row.cells))
        and fits(columns.main_role, [row.cells[index]])
    ]
    if len(alike) > _MOST_FULL_TITLE_ROWS and not reading.header_row:
        raise InputError(
            place,
            f"this looks like the header, but rows from {alike[0].number} on look like data",
            "Put each table in a file or sheet of its own, or set `header_row`.",
        )
