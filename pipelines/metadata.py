"""What the Dagster UI shows beside each asset and check."""

import base64
import math
import re
from pathlib import Path
from typing import Any

import dagster as dg
import polars as pl

from railrel.contracts import Contract, load_contract
from railrel.report import key_plots
from railrel.steps.stage import Finding
from railrel.warehouse.database import Warehouse, quote_name

_PREVIEW_ROWS = 5
_CELL_CHARACTERS = 300
_SUBSYSTEMS_PLOTTED = 20
_VIEWS_UP_TO = 1_000_000
"""Failures. To count or preview a view is to compute it."""


def as_text(message: str) -> str:
    """The UI renders descriptions as Markdown, and messages quote users' text."""
    return re.sub(r"([\\`*\[\]<>!])", r"\\\1", message)


def of_contract(contract: Contract) -> dict[str, Any]:
    columns = [
        dg.TableColumn(
            column.name,
            column.sql_type.lower(),
            column.comment,
            dg.TableColumnConstraints(nullable=not column.is_required),
        )
        for column in contract.columns
    ]
    return {"dagster/column_schema": dg.TableSchema(columns)}


def of_table(warehouse: Warehouse, table: str) -> dict[str, Any]:
    if load_contract(table).kind == "view" and warehouse.row_count("failures") > _VIEWS_UP_TO:
        return {}
    shown: dict[str, Any] = {"dagster/row_count": warehouse.row_count(table)}
    if shown["dagster/row_count"]:
        shown |= {title: _picture(svg) for title, svg in key_plots(warehouse, table).items()}
        if table == "reliability_parameters":
            shown |= _mtbf_by_subsystem(warehouse)
        shown["preview"] = _rows(warehouse.query(f"from {quote_name(table)} limit {_PREVIEW_ROWS}"))
    return shown


def of_finding(finding: Finding) -> dict[str, Any]:
    if finding.passed:
        return {}
    shown: dict[str, Any] = {"what to do": dg.MetadataValue.text(finding.remedy)}
    if finding.rows is not None and finding.rows.height:
        shown["rows"] = _rows(finding.rows)
    return shown


def of_file(path: Path) -> dict[str, Any]:
    return {"path": dg.MetadataValue.path(path), "bytes": path.stat().st_size}


def _mtbf_by_subsystem(warehouse: Warehouse) -> dict[str, float]:
    """Numbers, which the UI plots over runs."""
    results = warehouse.query(
        "select subsystem, time_unit, mtbf from reliability_parameters "
        "where component is null and mtbf is not null "
        "order by failures desc, subsystem limit $most",
        most=_SUBSYSTEMS_PLOTTED,
    )
    return {f"MTBF of {name} ({unit})": mtbf for name, unit, mtbf in results.iter_rows()}


def _picture(svg: str) -> dg.MarkdownMetadataValue:
    encoded = base64.b64encode(svg.encode()).decode()
    return dg.MetadataValue.md(f"![plot](data:image/svg+xml;base64,{encoded})")


def _rows(frame: pl.DataFrame) -> dg.TableMetadataValue:
    records = [
        dg.TableRecord({name: _cell(value) for name, value in row.items()})
        for row in frame.iter_rows(named=True)
    ]
    schema = dg.TableSchema([dg.TableColumn(name) for name in frame.columns])
    return dg.MetadataValue.table(records, schema)


def _cell(value: Any) -> str | int | float | None:
    if isinstance(value, float):
        return float(f"{value:.6g}") if math.isfinite(value) else str(value)
    if value is None or (isinstance(value, int) and abs(value) < 2**53):
        return value
    return str(value)[:_CELL_CHARACTERS]
