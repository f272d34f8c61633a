"""Exports to typed records."""

import polars as pl

from railrel.ingest.discovery import find_exports
from railrel.stages.stage import Run, Stage
from railrel.validation.contracts import load_contract


def _build(run: Run) -> None:
    columns = ", ".join(f"{c.name} {c.sql_type}" for c in load_contract("records").columns)
    run.warehouse.execute(f"create or replace temporary table records ({columns})")
    files = []
    for order, export in enumerate(find_exports(run.project)):
        source = run.project.settings.sources[export.source_index]
        text = pl.read_csv(export.path, infer_schema=False)
        text = text.rename({names[0]: role for role, names in source.columns.items()})
        has = set(text.columns)
        layout = "dated_log" if "failed_at" in has else "age_log" if "asset" in has else "life_table"

        def cell(*names: str, has: set[str] = has) -> pl.Expr:
            return next((pl.col(name) for name in names if name in has), pl.lit(None, pl.String))

        failed, restored = (cell(n).str.to_datetime(time_unit="us") for n in ("failed_at", "restored_at"))
        rows = text.select(
            *(cell(name).alias(name) for name in ("record_id", "component", "asset", "cause")),
            *(cell(n).cast(pl.Float64).alias(n) for n in ("delay_minutes", "entry_age", "meter")),
            subsystem=pl.lit(source.subsystem) if source.subsystem else cell("subsystem"),
            source_file=pl.lit(export.name), source_row=pl.int_range(pl.len()) + 2,
            file_order=order, source_index=export.source_index, layout=pl.lit(layout),
            has_asset_column="asset" in has, failed_at=failed, failed_at_utc=failed,
            restored_at=restored, restored_at_utc=restored,
            has_time_of_day=cell("failed_at").str.contains(":"),
            downtime_hours=pl.coalesce(cell("downtime").cast(pl.Float64), (restored - failed).dt.total_seconds() / 3600),
            age=cell("age", "lifetime", "time").cast(pl.Float64),
            is_failure=cell("event").fill_null("1") == "1",
            unit_count=cell("count").cast(pl.Int64).fill_null(1), content_hash=text.hash_rows(),
        )
        run.warehouse.append("records", rows)
        files.append({"source_file": export.name, "file_order": order, "sha256": "", "size_bytes": 0,
                      "format": "csv", "layout": layout, "title_rows": 0, "total_rows": 0,
                      "empty_rows": 0, "rows_read": rows.height, "is_cached": False})
    run.warehouse.write("source_files", files)


STAGE = Stage("ingest", "records", {"source_files": (), "records": ("source_files",)}, _build)
