"""What the Dagster UI shows beside each asset and check."""

import base64
import inspect
import re
import warnings
from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

import dagster as dg

from railrel.contracts import Contract
from railrel.operations.stores import Cells, Preview, Verdict
from railrel.warehouse.database import sql_files


def as_text(message: str) -> str:
    """The UI renders descriptions as Markdown, and messages quote users' text."""
    return re.sub(r"([\\`*\[\]<>!])", r"\\\1", message.strip())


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


def of_code(build: Callable[..., Any], table: str | None = None) -> dict[str, Any]:
    """Links to the function that builds the asset, and to its SQL and its contract."""
    places = {"Python": (inspect.getfile(build), build.__code__.co_firstlineno)}
    if table in sql_files():
        places = {"SQL": (str(sql_files()[table]), 1)} | places
    if table:
        places["Contract"] = (str(files("railrel.data_contracts") / f"{table}.yaml"), 1)
    with warnings.catch_warnings(action="ignore", category=dg.BetaWarning):
        links: list[dg.LocalFileCodeReference | dg.UrlCodeReference] = [
            dg.LocalFileCodeReference(file_path=path, line_number=line, label=label)
            for label, (path, line) in places.items()
        ]
        return {"dagster/code_references": dg.CodeReferencesMetadataValue(code_references=links)}


def of_preview(preview: Preview | None, shows_rows: bool) -> dict[str, Any]:
    if preview is None:
        return {}
    rows = {"preview": _rows(preview.rows)} if shows_rows and preview.rows else {}
    return {"dagster/row_count": preview.row_count, **rows}


def of_figures(figures: Mapping[str, float | str]) -> dict[str, Any]:
    """Numbers, which the UI plots over runs, and plots as SVG."""
    return {
        title: _picture(figure) if isinstance(figure, str) else figure
        for title, figure in figures.items()
    }


def of_verdict(verdict: Verdict) -> dict[str, Any]:
    if verdict.passed:
        return {}
    rows = {"rows": _rows(verdict.rows)} if verdict.rows else {}
    return {"what to do": dg.MetadataValue.text(verdict.remedy), **rows}


def of_file(path: Path) -> dict[str, Any]:
    return {"path": dg.MetadataValue.path(path), "bytes": path.stat().st_size}


def _picture(svg: str) -> dg.MarkdownMetadataValue:
    encoded = base64.b64encode(svg.encode()).decode()
    return dg.MetadataValue.md(f"![plot](data:image/svg+xml;base64,{encoded})")


def _rows(rows: list[Cells]) -> dg.TableMetadataValue:
    schema = dg.TableSchema([dg.TableColumn(name) for name in rows[0]])
    return dg.MetadataValue.table([dg.TableRecord(row) for row in rows], schema)
