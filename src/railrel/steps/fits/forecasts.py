"""The forecast of every group, and its backtest."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl
from scipy import special

from railrel.families.constant_rate import HomogeneousPoisson
from railrel.project.forecast import Forecast
from railrel.stats.analysis import Analysis, Options, Override, analyse
from railrel.stats.batches import batches_of, pick
from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.forecast import HELD_OUT_SHARE, Log, backtest, forecast
from railrel.stats.fleet.subsets import age_span
from railrel.steps.fits.analysis import load_analysis, options_of, overrides_of
from railrel.steps.fits.group_tables import load_group_rows, name_groups, with_groups, write_columns
from railrel.steps.fits.histories import HISTORY_TABLES, load_histories, load_log
from railrel.steps.stage import Run, Stage
from railrel.wording import counted, figure

BATCH_ROWS = 1_200_000
_RASH_LOGS_AHEAD = 4
_DOUBTFUL_REPAIRS = (
    " The log does not bear out the kind of repair that it assumes, so rely on the bounds, which "
    "span repairs as good as new and as bad as old."
)


@dataclass(frozen=True)
class _Batch:
    """All that the forecasts of some groups need, so that a worker can make them."""

    log: Log
    groups: pl.DataFrame
    analysis: Analysis
    options: Options
    overrides: dict[int, Override]
    settings: Forecast


def _build(run: Run) -> None:
    run.progress("Forecasting, and refitting for the backtest")
    batches = run.parallel_map(_predict, _batches(run))
    forecasts, backtests = (
        with_groups(run, pl.concat(frames)) for frames in zip(*batches, strict=True)
    )
    forecasts, backtests = _explain_forecasts(run, forecasts), _explain_backtests(backtests)
    write_columns(run, "forecasts", forecasts)
    write_columns(run, "backtests", backtests)
    _note_unused_horizon(run)
    _note_long_horizon(run, forecasts)
    _note_errors(run, backtests)
    _note_misses(run, backtests)


def _batches(run: Run) -> Iterator[_Batch]:
    overrides = overrides_of(run)
    for groups in batches_of(run.once(load_histories), BATCH_ROWS):
        yield _Batch(
            load_log(run, groups),
            run.once(load_group_rows)[groups],
            pick(run.once(load_analysis), groups),
            options_of(run),
            {at: overrides[group] for at, group in enumerate(groups) if group in overrides},
            run.project.settings.forecast,
        )


def _predict(batch: _Batch) -> list[pl.DataFrame]:
    ids = batch.groups["group_id"]
    return [rows.with_columns(ids) for rows in (_forecasts(batch), _backtests(batch))]


def _forecasts(batch: _Batch) -> pl.DataFrame:
    log, settings = batch.log, batch.settings
    hours = np.where(np.isnan(log.calendar.length), np.nan, 24 * settings.horizon_days)
    oldest = age_span(log.histories)[1]
    pace = batch.groups["recent_units_per_hour"].to_numpy()
    horizon = np.where(
        np.isnan(hours), settings.horizon_age or HELD_OUT_SHARE * oldest, hours * pace
    )
    return forecast(log, batch.analysis, np.nan_to_num(horizon), hours).with_columns(
        horizon=horizon,
        logs_ahead=np.where(
            np.isnan(hours), ratio(horizon, oldest), ratio(hours, log.calendar.length)
        ),
    )


def _backtests(batch: _Batch) -> pl.DataFrame:
    log, groups = batch.log, batch.groups
    hours = np.minimum(24 * batch.settings.horizon_days, HELD_OUT_SHARE * log.calendar.length)
    # Whole days, so that the cut does not fall within a date of a date-only log.
    is_date_only = (groups["resolution"] >= 23 * groups["units_per_hour"]).fill_null(False)
    hours = np.where((hours >= 24) | is_date_only.to_numpy(), hours // 24 * 24, hours)
    refit = partial(
        analyse, options=batch.options, overrides=batch.overrides, with_likelihood_ratio=False
    )
    return backtest(log, refit, hours).with_columns(held_out_hours=hours)


def _explain_forecasts(run: Run, rows: pl.DataFrame) -> pl.DataFrame:
    days = run.project.settings.forecast.horizon_days
    return rows.with_columns(
        reason=_reason("No asset is in service at the end of observation.", ""),
        forecast_from="observed_to",
        forecast_to=pl.col("observed_to") + pl.duration(seconds=round(86_400 * days)),
    )


def _explain_backtests(rows: pl.DataFrame) -> pl.DataFrame:
    held_out = pl.duration(seconds=(pl.col("held_out_hours") * 3600).round().cast(pl.Int64))
    return rows.with_columns(
        reason=_reason("Nothing was observed after the cut-off.", " before the cut-off"),
        cut_off_at=pl.col("observed_to") - held_out,
        held_out_exposure="future_exposure",
    )


def _reason(if_no_future: str, when: str) -> pl.Expr:
    model = pl.col("model").replace(HomogeneousPoisson.name, "constant-rate").str.replace("_", " ")
    cases = {
        f"Nothing was observed{when}.": pl.col("known_exposure") <= 0,
        if_no_future: pl.col("future_exposure") <= 0,
        f"No model could be fitted{when}.": pl.col("model").is_null(),
        "The model gives no finite count so far ahead.": pl.col("method").is_null(),
        f"With no failure{when} there are only bounds.": pl.col("predicted_failures").is_null(),
        "The recent rate, with as much trend, season and drift as the log bears out.": (
            pl.col("method") == "tracked_rate"
        ),
    }
    source = pl.when("is_set_by_user").then(pl.lit("project's")).otherwise(pl.lit("fitted"))
    doubt = pl.when("has_doubtful_repairs").then(pl.lit(_DOUBTFUL_REPAIRS)).otherwise(pl.lit(""))
    return pl.coalesce(
        *(pl.when(holds).then(pl.lit(text)) for text, holds in cases.items()),
        pl.format("The {} {} model, carried forward.{}", source, model, doubt),
    )


def _note_unused_horizon(run: Run) -> None:
    is_dated = run.once(load_group_rows)["observed_from"].is_not_null().to_numpy()
    for key, applies, logs, other in (
        ("horizon_days", is_dated, "dated logs", "horizon_age"),
        ("horizon_age", ~is_dated, "age logs and life tables", "horizon_days"),
    ):
        if key in run.project.settings.forecast.model_fields_set and not applies.any():
            message = f"forecast.{key} is not used, as it applies only to {logs}. Set {other}."
            run.note("warning", "forecast", message)


def _note_long_horizon(run: Run, forecasts: pl.DataFrame) -> None:
    beyond = forecasts.filter(pl.col("logs_ahead") > 1, pl.col("method").is_not_null())
    if beyond.height:
        run.note(
            "warning" if (beyond["logs_ahead"] > _RASH_LOGS_AHEAD).any() else "assumption",
            "forecast",
            f"The forecast reaches further ahead than the log reaches back for "
            f"{name_groups(beyond)}, so no backtest can vouch for it. `forecast` in the project "
            "file sets the horizon.",
        )


def _note_errors(run: Run, backtests: pl.DataFrame) -> None:
    """Of subsystems alone, so that no failure counts twice."""
    predictions = ("predicted_failures", "constant_rate_failures")
    tested = backtests.filter(pl.col("component").is_null()).drop_nulls(predictions)
    if tested.height:
        errors = (pl.col(predictions) - pl.col("actual_failures")).abs().sum()
        own, constant, actual = tested.select(errors, pl.col("actual_failures").sum()).row(0)
        run.note(
            "info",
            "backtest error",
            f"The backtest held out {counted(round(actual), 'failure')} of "
            f"{counted(tested.height, 'subsystem')}. The forecast was off by {figure(own)} in all, "
            f"and a constant rate by {figure(constant)}.",
        )


def _note_misses(run: Run, backtests: pl.DataFrame) -> None:
    tested = backtests.drop_nulls("is_within_bounds")
    missed = tested.filter(~pl.col("is_within_bounds"))
    if missed.height:
        confidence = run.project.settings.confidence
        is_beyond_chance = special.bdtrc(missed.height - 1, tested.height, 1 - confidence) < 0.1
        run.note(
            "warning" if is_beyond_chance else "info",
            "backtest",
            f"In the backtest, the real count fell outside the {confidence * 100:g}% prediction "
            f"bounds for {missed.height:,} of {tested.height:,} groups: {name_groups(missed)}. "
            "Look in backtests, and for a change of equipment or coding, before using their "
            "forecasts.",
        )


_SOURCES = (*HISTORY_TABLES, "reliability_parameters")

STAGE = Stage("forecasts", "statistics", {"forecasts": _SOURCES, "backtests": _SOURCES}, _build)
