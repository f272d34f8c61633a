"""The published tables as files."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import polars as pl
from xlsxwriter import Workbook

from railrel.contracts import contract_names
from railrel.errors import InputError
from railrel.warehouse.database import Warehouse, quote_name, quote_text
from railrel.warehouse.published import attach_published

ExportFormat = Literal["xlsx", "csv", "parquet"]

SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767
_BATCH_ROWS = 100_000
_OPENING_SHEET = "current_reliability"
"""Shown on opening, but not the first sheet, which programs read by default."""
_FORMULA_START = r"^(\s*[=+\-@]|[\t\r])"


def export_tables(database: Path, folder: Path, file_format: ExportFormat) -> list[Path]:
    """Write every table and view to `folder`. Files appear only once all are whole."""
    folder.mkdir(exist_ok=True)
    with (
        closing(Warehouse.create()) as warehouse,
        TemporaryDirectory(dir=folder, prefix=".", ignore_cleanup_errors=True) as scratch,
        attach_published(warehouse, database, folder),
    ):
        _refuse_folder_of_sources(warehouse, folder)
        tables = _table_names(warehouse)
        if file_format == "xlsx":
            _write_workbook(warehouse, tables, Path(scratch) / "reliability.xlsx")
        else:
            write = _write_csv if file_format == "csv" else _write_parquet
            for table in tables:
                write(warehouse, table, Path(scratch) / f"{table}.{file_format}")
        written = sorted(Path(scratch).iterdir())
        return [_put_in_place(path, folder / path.name) for path in written]


def _put_in_place(path: Path, target: Path) -> Path:
    try:
        return path.replace(target)
    except PermissionError:
        # On Windows, a spreadsheet program locks the file that it shows.
        cause = "cannot be replaced, as another program has it open or it is read-only"
        raise InputError(str(target), cause, "Close it there and export again.") from None


def _refuse_folder_of_sources(warehouse: Warehouse, folder: Path) -> None:
    """A table could overwrite a log of its name, and the next run would read the others as logs."""
    for name in warehouse.query("from published.ingest_log")["source_file"]:
        source = folder.parent / name
        if source.is_file() and any(map(folder.samefile, source.resolve().parents)):
            raise InputError(
                str(folder),
                f"holds the project's own log {source.name}",
                "Give the results folder, such as `out`, and not the project's.",
            )


def _table_names(warehouse: Warehouse) -> list[str]:
    """railrel's own tables, the main results first."""
    names = warehouse.query(
        "select table_name from information_schema.tables "
        "where table_catalog = 'published' and table_schema = 'main' "
        "order by list_position($leading, table_name), table_name",
        leading=["reliability_parameters", "system_reliability", _OPENING_SHEET],
    )["table_name"]
    known = contract_names()
    return [name for name in names if name in known]


def _select(table: str) -> str:
    return f"select * from published.{quote_name(table)}"


def _write_parquet(warehouse: Warehouse, table: str, path: Path) -> None:
    warehouse.execute(f"copy ({_select(table)}) to {quote_text(str(path))} (format parquet)")


def _flat_batches(warehouse: Warehouse, table: str) -> tuple[list[str], Iterator[pl.DataFrame]]:
    """The rows, with lists as JSON text and huge integers as digits: a cell holds neither."""
    described = warehouse.query(f"describe {_select(table)}").select("column_name", "column_type")
    cells = []
    for name, sql_type in described.iter_rows():
        cell = quote_name(name)
        if sql_type.endswith(("]", ")")) and not sql_type.startswith(("DECIMAL", "ENUM")):
            cell = f"to_json({cell})::varchar"
        elif sql_type.startswith(("ENUM", "HUGEINT", "UHUGEINT", "BIGNUM")):
            cell = f"{cell}::varchar"
        cells.append(f"{cell} as {quote_name(name)}")
    sql = f"select {', '.join(cells)} from published.{quote_name(table)}"
    return described["column_name"].to_list(), warehouse.batches(sql, _BATCH_ROWS)


def _write_csv(warehouse: Warehouse, table: str, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    names, batches = _flat_batches(warehouse, table)
    with path.open("wb") as file:
        # The byte-order mark makes Excel read UTF-8.
        file.write((",".join(names) + "\n").encode("utf-8-sig"))
        file.flush()
        for batch in batches:
            batch.with_columns(pl.col(pl.String).str.replace(_FORMULA_START, "'$1")).write_csv(
                file, include_header=False, datetime_format="%Y-%m-%d %H:%M:%S%.f"
            )


def _write_workbook(warehouse: Warehouse, tables: list[str], path: Path) -> None:
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm:ss"}
    with Workbook(path, options) as workbook:
        workbook.use_zip64()
        for table in tables:
            _write_sheets(workbook, table, *_flat_batches(warehouse, table))
        if sheet := workbook.get_worksheet_by_name(_OPENING_SHEET):
            sheet.activate()


def _write_sheets(
    workbook: Any, table: str, names: list[str], batches: Iterator[pl.DataFrame]
) -> None:
    """A table longer than a sheet goes on in `table 2`, `table 3` and so on."""
    sheet = _add_sheet(workbook, table[:31], names)
    for index, cells in enumerate(row for batch in batches for row in batch.iter_rows()):
        part, row = divmod(index, SHEET_ROWS)
        if part and not row:
            sheet = _add_sheet(workbook, f"{table[:27]} {part + 1}", names)
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                _write_text(sheet, row + 1, column, _within_cell(cell))
            elif cell is not None:
                sheet.write(row + 1, column, cell)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    """`write` would take text that starts with = or {= for a formula."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # Even `write_string` takes this for the XML of formatted text, and leaves it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)


def _within_cell(text: str) -> str:
    mark = " [cut; the CSV export has all of it]"
    return text if len(text) <= _CELL_CHARACTERS else text[: _CELL_CHARACTERS - len(mark)] + mark


def _add_sheet(workbook: Any, title: str, names: list[str]) -> Any:
    sheet = workbook.add_worksheet(title)
    for column, name in enumerate(names):
        sheet.set_column(
            column, column, max(len(name) + 2, 19 if name.endswith(("_at", "_since")) else 12)
        )
    sheet.write_row(0, 0, names, workbook.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    return sheet
