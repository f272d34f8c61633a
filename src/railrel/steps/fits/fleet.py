"""Curves that assume no model, the assets that fail most, and what repairs achieve."""

import polars as pl

from railrel.stats.fleet.fitted_curves import with_fitted_failures, with_fitted_survival
from railrel.stats.fleet.kaplan_meier import MOST_GAPS
from railrel.stats.fleet.summary import summarise_fleets
from railrel.stats.fleet.virtual_age import MOST_FAILURES
from railrel.steps.fits.analysis import load_analysis
from railrel.steps.fits.group_tables import name_groups, with_groups, write_columns
from railrel.steps.fits.histories import HISTORY_TABLES, load_histories
from railrel.steps.stage import Run, Stage
from railrel.warehouse.database import read_sql

_MICROSECONDS = {"hours": 3_600e6, "days": 86_400e6}


def _build(run: Run) -> None:
    run.progress("Comparing assets and drawing curves")
    histories, analysis = run.once(load_histories), run.once(load_analysis)
    confidence = run.project.settings.confidence
    summary = summarise_fleets(histories, confidence, run.project.settings.seed)
    cumulative = with_fitted_failures(
        summary.cumulative_failures, summary.unobserved_ages, histories, analysis, confidence
    )
    tables = {
        "cumulative_failures": _with_dates(with_groups(run, cumulative)),
        "survival_curves": with_groups(
            run, with_fitted_survival(summary.survival_curves, histories, analysis)
        ),
        "lag_pairs": with_groups(run, summary.lag_pairs),
        "worst_assets": with_groups(run, _with_asset_names(run, summary.worst_assets)),
        "repair_effects": with_groups(run, summary.repair_effects),
    }
    for table, rows in tables.items():
        write_columns(run, table, rows)
    _note_sample(run, "survival_curves", tables, f"about {MOST_GAPS:,} gaps")
    _note_sample(run, "repair_effects", tables, f"about {MOST_FAILURES:,} failures")
    _note_early_extinction(run, tables["survival_curves"])


def _with_dates(curves: pl.DataFrame) -> pl.DataFrame:
    """Ages are dates only where the clock ran from the first day to the last without a stop."""
    elapsed = pl.col("age") * pl.col("time_unit").replace_strict(_MICROSECONDS, default=None)
    # An age log's ages have no dates, and may be too large for one.
    elapsed = pl.when("is_calendar_clock").then(elapsed).round().cast(pl.Int64, strict=False)
    date = pl.col("observed_from") + pl.duration(microseconds=elapsed)
    overrun = (date.max().over("group_id") - pl.col("observed_to")).abs()
    is_in_step = pl.col("is_calendar_clock") & (overrun <= pl.duration(hours=1))
    return curves.with_columns(observed_at=pl.when(is_in_step).then(date.dt.round("1s")))


def _with_asset_names(run: Run, worst: pl.DataFrame) -> pl.DataFrame:
    run.warehouse.write_temporary("worst_asset_ids", worst.select("group_id", "asset_id"))
    names = run.warehouse.query(read_sql("worst_asset_names"))
    return worst.join(names, on="asset_id", maintain_order="left")


def _note_sample(run: Run, table: str, tables: dict[str, pl.DataFrame], size: str) -> None:
    sampled = tables[table].filter("is_sampled")
    if sampled.height:
        message = f"{table} rests on a random sample of {size} each for {name_groups(sampled)}."
        run.note("info", table, message)


def _note_early_extinction(run: Run, curves: pl.DataFrame) -> None:
    after_zero = curves.filter(pl.col("plotting_position").is_null())
    if after_zero.height:
        run.note(
            "warning",
            "survival curve",
            f"The Kaplan-Meier curve of {name_groups(after_zero)} falls to 0 before some units "
            "enter, as the few observed so young all failed. Use the fitted model, or leave out "
            "those units.",
        )


STAGE = Stage(
    "fleet",
    "statistics",
    {
        "cumulative_failures": (*HISTORY_TABLES, "reliability_parameters"),
        "survival_curves": (*HISTORY_TABLES, "reliability_parameters"),
        "lag_pairs": HISTORY_TABLES,
        "worst_assets": HISTORY_TABLES,
        "repair_effects": HISTORY_TABLES,
    },
    _build,
)
