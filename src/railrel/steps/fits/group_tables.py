"""Results by group number, written under the groups' names."""

import polars as pl

from railrel.contracts import load_contract
from railrel.steps.stage import Run
from railrel.wording import group_name, some_of


def load_group_rows(run: Run) -> pl.DataFrame:
    groups = run.warehouse.query("select * from groups order by group_id")
    return groups.with_columns(pl.col("group_id").cast(pl.Int64))


def with_groups(run: Run, rows: pl.DataFrame) -> pl.DataFrame:
    """`rows` with those columns of `groups` that they lack, and NULL in place of NaN."""
    groups = run.once(load_group_rows)
    groups = groups.drop(set(rows.columns) - {"group_id"}, strict=False)
    return rows.fill_nan(None).join(groups, on="group_id", maintain_order="left")


def write_columns(run: Run, table: str, rows: pl.DataFrame) -> None:
    """Write the columns that the table's contract names; the others were working columns."""
    run.warehouse.write(table, rows.select(c.name for c in load_contract(table).columns))


def name_groups(rows: pl.DataFrame) -> str:
    """The first few groups among `rows`, for a note."""
    keys = rows.select("subsystem", "component").unique(maintain_order=True)
    return some_of(group_name(*key) for key in keys.iter_rows())
