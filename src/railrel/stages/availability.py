"""Mean time to repair and availability, where the log has repair times."""

import polars as pl

from railrel.stages.stage import Run, Stage
from railrel.stats.fleet.availability import availability
from railrel.warehouse.database import read_sql


def _build(run: Run) -> None:
    if not run.warehouse.value("select count(downtime_hours) from failures"):
        run.warehouse.write("availability")
        return
    repairs = run.warehouse.query(read_sql("repair_times"))
    down_hours = pl.col("down_hours") * pl.col("failures") / pl.col("timed_repairs")
    uptime_share = 1 - down_hours / pl.col("calendar_hours")
    rows = (
        availability(repairs, run.project.settings.confidence)
        .with_columns(uptime_share=pl.when(uptime_share >= 0).then(uptime_share))
        .drop("down_hours", "calendar_hours")
        .fill_nan(None)
    )
    run.warehouse.write("availability", rows)
    _note_untimed_repairs(run, rows.filter(pl.col("component").is_null()))


def _note_untimed_repairs(run: Run, subsystems: pl.DataFrame) -> None:
    failures, timed = subsystems.select("failures", "timed_repairs").sum().row(0)
    if timed < failures:
        run.note(
            "assumption",
            "availability",
            f"{failures - timed:,} of the {failures:,} failures in subsystems with repair times "
            "have none, and are taken to last as long as the others. If they are the repairs still "
            "open, the MTTR is too short.",
        )


STAGE = Stage(
    "availability", "statistics", {"availability": ("failures", "groups", "exposure")}, _build
)
