"""What the UI shows of the tables, as plain values that a manifest can keep."""

import math

import polars as pl

from railrel.contracts import contract_names, load_contract
from railrel.operations.stores import Cells, Preview
from railrel.warehouse.database import Warehouse, quote_name

_ROWS = 5
_SUBSYSTEMS_PLOTTED = 20
_CELL_CHARACTERS = 300
_VIEWS_UP_TO = 1_000_000
"""Failures and windows. To count or preview a view is to compute it."""
_VIEW_SIZE = """
    select (select count(*) from failures)
        + (select coalesce(max(window_id), 0) from observation_windows)
        + (select coalesce(max(window_id_offset), 0) from window_owners)
"""
_NEWEST_FIRST = (
    *(
        "run_number",
        "failed_at",
        "last_failed_at",
        "month_start",
        "changed_at",
        "observed_at",
        "observed_to",
        "file_order",
    ),
    *("source_file", "source_row"),
)


def preview_of(warehouse: Warehouse, table: str) -> Preview | None:
    contract = load_contract(table)
    if contract.kind == "view" and warehouse.value(_VIEW_SIZE) > _VIEWS_UP_TO:
        return None
    names = {column.name for column in contract.columns}
    order = ", ".join(f"{name} desc nulls last" for name in _NEWEST_FIRST if name in names)
    count, sql = warehouse.row_count(table), f"from {quote_name(table)}"
    if not count:
        return Preview(row_count=0, rows=[])
    if contract.kind == "cache":
        # Parquet can skip rows by source_row, which is stored, but not by record_number.
        sql, order = f"{sql} where record_number >= {count - _ROWS}", "record_number desc"
        first, last = warehouse.query(f"select min(source_row), max(source_row) {sql}").row(0)
        sql += f" and source_row between {first} and {last}"
    rows = warehouse.query(f"{sql} {order and 'order by'} {order} limit {_ROWS}")
    return Preview(row_count=count, rows=cells_of(rows))


def published_figures(warehouse: Warehouse) -> dict[str, dict[str, float | str]]:
    from railrel.report import key_plots

    figures: dict[str, dict[str, float | str]] = {
        table: dict(plots) for table in contract_names() if (plots := key_plots(warehouse, table))
    }
    results = warehouse.query(
        "select subsystem, time_unit, reliability_at_longest, "
        "if(is_mtbf_extrapolated, null, mtbf) as mtbf, longest_life, "
        "if(is_mtbf_extrapolated and current_basis = 'model', null, current_mtbf) as current_mtbf "
        "from reliability_parameters "
        "where component is null and coalesce(current_mtbf, mtbf) is not null "
        "order by failures desc, subsystem limit $most",
        most=_SUBSYSTEMS_PLOTTED,
    )
    titles = {
        "reliability_at_longest": "Reliability of {subsystem} at {longest_life:,g} {time_unit}",
        "current_mtbf": "Current MTBF of {subsystem} ({time_unit})",
        "mtbf": "MTBF of {subsystem} ({time_unit})",
    }
    figures.setdefault("reliability_parameters", {}).update(
        {
            title.format(**row): row[name]
            for name, title in titles.items()
            for row in results.iter_rows(named=True)
            if row[name] is not None
        }
    )
    return figures


def cells_of(frame: pl.DataFrame | None) -> list[Cells]:
    rows = () if frame is None else frame.iter_rows(named=True)
    return [{name: _cell(value) for name, value in row.items()} for row in rows]


def _cell(value: object) -> str | int | float | None:
    if isinstance(value, float):
        return float(f"{value:.6g}") if math.isfinite(value) else str(value)
    if value is None or (isinstance(value, int) and abs(value) < 2**53):
        return value
    return str(value)[:_CELL_CHARACTERS]
