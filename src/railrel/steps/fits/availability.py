"""Mean time to repair and availability, where the log has repair times."""

import polars as pl

from railrel.stats.fleet.availability import FEWEST_REPAIRS_FOR_BOUNDS, availability
from railrel.steps.stage import Run, Stage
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
        .with_columns(
            uptime_share=pl.when(uptime_share >= 0).then(uptime_share),
            is_overbooked=uptime_share < 0,
        )
        .drop("down_hours", "calendar_hours")
        .fill_nan(None)
        .with_columns(reason=_reason())
        .drop("is_overbooked")
    )
    run.warehouse.write("availability", rows)
    _note_untimed_repairs(run, rows.filter(pl.col("component").is_null()))


def _reason() -> pl.Expr:
    cases = {
        "The exposure is not known in calendar hours, so there is no availability.": (
            pl.col("availability").is_null()
        ),
        f"Bounds need {FEWEST_REPAIRS_FOR_BOUNDS} timed repairs, not all of no length.": (
            pl.col("mttr_hours_lower").is_null()
        ),
        "The outages add up to more than the time observed; check their unit and the fleet size.": (
            pl.col("is_overbooked")
        ),
    }
    sentences = [pl.when(holds).then(pl.lit(text)) for text, holds in cases.items()]
    return pl.concat_str(sentences, separator=" ", ignore_nulls=True).replace("", None)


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


_SOURCES = ("failures", "groups", "observation_windows", "window_owners")

STAGE = Stage("availability", "statistics", {"availability": _SOURCES}, _build)
