"""xlsx, xlsb, xls and ods workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

import polars as pl
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum

from railrel.errors import InputError
from railrel.ingest import limits
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.formats.sheets import (
    Cells,
    Sheet,
    malformed_table,
    sheet_in_memory,
    stored_value_as_text,
)

_Range = tuple[tuple[int, int], tuple[int, int]]

_DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')
_ODS_MARK = b"opendocument.spreadsheet"
_PIECE_BYTES = 1 << 22
_SAVE_AGAIN = "Open it in a spreadsheet program and save it again as xlsx or CSV."


def open_workbook(file: RawFile) -> list[Sheet]:
    content = file.whole()
    try:
        if content.startswith(b"PK"):
            _check_archive(file.name, content)
        with _opened(content) as workbook:
            return [
                _sheet(file.name, workbook.get_sheet_by_name(entry.name))
                for entry in workbook.sheets_metadata
                if entry.typ == SheetTypeEnum.WorkSheet
            ]
    except PasswordError:
        raise InputError(file.name, "has a password", "Save a copy without one.") from None
    except BaseException as error:
        damage = CalamineError | zipfile.BadZipFile | zlib.error | EOFError | RuntimeError | OSError
        # A panic in the Rust reader arrives as a BaseException that cannot be imported.
        if not isinstance(error, damage) and type(error).__name__ != "PanicException":
            raise
        if "cell limit" in str(error).casefold():
            raise _too_many_cells(file.name, "a sheet") from None
        cause = f"is damaged, cut short or no workbook ({error})"
        raise InputError(file.name, cause, _SAVE_AGAIN) from None


@contextmanager
def _opened(content: bytes) -> Iterator[CalamineWorkbook]:
    """An ods file is opened by a name, as only then does calamine say what is wrong with it."""
    if _ODS_MARK not in content[:200]:
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
            yield workbook
        return
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "workbook.ods")
        path.write_bytes(content)
        with CalamineWorkbook.from_path(path) as workbook:
            yield workbook


def _check_archive(name: str, content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if not {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError(name, "is a zip archive", "Unpack it and name the files inside.")
        limit = limits.MAX_UNPACKED_WORKBOOK_BYTES
        if sum(member.file_size for member in members) > limit:
            raise limits.over_limit(name, "the unpacked size", limit, "bytes", "Save it as CSV.")
        for member in members:
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", member.filename):
                with archive.open(member) as xml:
                    _check_area(name, *_extent(xml))


def _extent(xml: IO[bytes]) -> tuple[int, int]:
    """Rows and columns. The reader lays out all of them, so one far cell can exhaust memory."""
    piece = xml.read(_PIECE_BYTES)
    if stated := _DIMENSION.search(piece):
        rows, columns = int(stated[2]), _column_number(stated[1])
        if rows * columns <= limits.MAX_SHEET_CELLS:
            return rows, columns
    # Formatting alone can stretch the stated extent, so look at the cells that hold something.
    rows = columns = 0
    while piece:
        for letters, digits in _FILLED_CELL.findall(piece):
            rows, columns = max(rows, int(digits)), max(columns, _column_number(letters))
        following = xml.read(_PIECE_BYTES)
        piece = following and piece[-200:] + following
    return rows, columns


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_area(place: str, rows: int, columns: int) -> None:
    if rows * columns > limits.MAX_SHEET_CELLS:
        raise _too_many_cells(place, f"a sheet of {rows:,} rows by {columns:,} columns")


def _too_many_cells(place: str, what: str) -> InputError:
    remedy = "Clear any stray cell far from the table, or save the table as CSV."
    return limits.over_limit(place, what, limits.MAX_SHEET_CELLS, "cells", remedy)


def _sheet(file_name: str, sheet: Any) -> Sheet:
    place = f"{file_name}, sheet '{sheet.name}'"
    last_row, last_column = sheet.end or (0, 0)
    _check_area(place, last_row + 1, last_column + 1)
    rows = sheet.to_python(skip_empty_area=False)
    merged = _fill_merged_cells(rows, sheet.merged_cell_ranges or ())
    columns = {str(index): _texts(values) for index, values in enumerate(zip(*rows, strict=True))}
    numbers = pl.int_range(1, len(rows) + 1, eager=True)
    cells = Cells(pl.DataFrame(columns), numbers, malformed_table())
    plain = sheet_in_memory(place, sheet.name, cells, has_named_columns=False)
    return replace(plain, merged_rows=merged)


def _fill_merged_cells(rows: list[list[Any]], ranges: Iterable[_Range]) -> list[int]:
    """A cell merged downwards belongs to each row beside it. Gives the numbers of those rows.

    A row with nothing of its own stays empty, or one tall record would count twice.
    """
    fills = [
        (index, left, rows[top][left])
        for (top, left), (bottom, _) in ranges
        for index in range(top + 1, min(bottom + 1, len(rows)))
        if left < len(rows[top]) and any(cell != "" for cell in rows[index])
    ]
    for index, column, value in fills:
        rows[index][column] = value
    return sorted({index + 1 for index, _, _ in fills})


def _texts(values: tuple[Any, ...]) -> pl.Series:
    kinds = set(map(type, values))
    if kinds == {str}:
        return pl.Series(values, dtype=pl.String)
    # Keyed by type too, because True equals 1.0.
    texts = {(type(value), value): "" for value in values}
    for kind, value in texts:
        is_midnight = kind is date and datetime in kinds
        texts[kind, value] = f"{value} 00:00:00" if is_midnight else stored_value_as_text(value)
    return pl.Series([texts[type(value), value] for value in values], dtype=pl.String)
