"""The view `records` over the cached parts, with one spelling for each label."""

import glob
from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from railrel.contracts import load_contract
from railrel.ingest.cache import FOLDER
from railrel.ingest.parsing import ReadExport, file_orders, in_file_order
from railrel.ingest.records.blocks import STORED
from railrel.ingest.records.packs import LABELS, MOST_PARTS
from railrel.notation.labels import usual_spellings
from railrel.warehouse.database import Warehouse, quote_text

_PARTS = {
    "part_index": pl.UInt64,
    "source_file": pl.String,
    "source_sheet": pl.String,
    "file_order": pl.Int32,
    "source_index": pl.Int32,
    "layout": pl.String,
    "has_asset_column": pl.Boolean,
    "first_number": pl.Int64,
    "path": pl.String,
}


def count_spellings(cache: Path, exports: Sequence[ReadExport]) -> dict[str, dict[str, int]]:
    """For each role, the rows that have each spelling of a label."""
    packs = [part.pack for each in exports for part in each.parsed.parts if part.position == 0]
    paths = [cache / FOLDER / pack.spellings for pack in packs]
    counts: dict[str, dict[str, int]] = {role: {} for role in LABELS}
    if paths:
        totals = pl.scan_parquet(paths, glob=False).group_by("role", "label").sum().collect()
        for role, label, rows in totals.iter_rows():
            counts[role][label] = rows
    return counts


def store_parts(
    warehouse: Warehouse,
    cache: Path,
    exports: Sequence[ReadExport],
    spellings: Mapping[str, Mapping[str, int]],
) -> None:
    """`record_parts` and `label_spellings`, from which any step can define the view."""
    orders = file_orders(exports)
    rows: list[tuple[object, ...]] = []
    packs, number, first_number = -1, 0, 0
    for each in in_file_order(exports):
        name, index = each.export.name, each.export.source_index
        for part in each.parsed.parts:
            layout, has_asset = part.columns.layout, "asset" in part.columns.roles
            if part.position == 0:
                packs, first_number = packs + 1, number
            place = packs * MOST_PARTS + part.position, name, part.sheet, orders[name], index
            rows.append((*place, layout, has_asset, first_number, f"{FOLDER}/{part.pack.records}"))
            number += part.row_counts["rows_read"]
    warehouse.write_private("record_parts", pl.DataFrame(rows, pl.Schema(_PARTS), orient="row"))
    pairs = [(role, *pair) for role in LABELS for pair in usual_spellings(spellings[role]).items()]
    columns = dict.fromkeys(("role", "rare", "usual"), pl.String)
    warehouse.write_private("label_spellings", pl.DataFrame(pairs, columns, orient="row"))


def define_records(warehouse: Warehouse, cache: Path) -> None:
    contract = load_contract("records")
    packs = f"select path from record_parts where part_index % {MOST_PARTS} = 0 order by part_index"
    names = warehouse.query(packs)["path"]
    paths = [cache.absolute() / name for name in names]
    if not paths:
        nulls = ", ".join(f"null::{c.sql_type} as {c.name}" for c in contract.columns)
        warehouse.execute(f"create or replace temporary view records as select {nulls} limit 0")
        return
    values = {name: f"stored.{name}" for name in STORED} | {name: f"part.{name}" for name in _PARTS}
    values["record_number"] = "part.first_number + stored.file_row_number"
    index = f"stored.file_index * {MOST_PARTS} + stored.part"
    joins = [f"join record_parts as part on part.part_index = {index}"]
    for role in warehouse.query("select distinct role from label_spellings order by role")["role"]:
        table = f"{role}_spellings"
        joins.append(
            f"left join (from label_spellings where role = '{role}') as {table} "
            f"on {table}.rare = stored.{role}"
        )
        values[role] = f"coalesce({table}.usual, stored.{role})"
    selected = ", ".join(f"{values[column.name]} as {column.name}" for column in contract.columns)
    # DuckDB takes every path for a glob, and a folder such as year=2024 for a column.
    files = ", ".join(quote_text(glob.escape(str(path))) for path in paths)
    stored = f"read_parquet([{files}], hive_partitioning = false) as stored"
    warehouse.execute(
        f"create or replace temporary view records as select {selected} "
        f"from {stored} {' '.join(joins)}"
    )
