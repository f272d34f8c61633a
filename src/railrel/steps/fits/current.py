"""The rate now, the changes that led to it, and every group's months."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import polars as pl

from railrel.stats.analysis import Analysis, Options
from railrel.stats.batches import batches_of, pick
from railrel.stats.current.figures import current_rates
from railrel.stats.current.months import Months, with_rolling_mtbf
from railrel.stats.fleet.forecast import Log
from railrel.stats.segments import Segments
from railrel.steps.fits.analysis import load_analysis, options_of
from railrel.steps.fits.group_tables import name_groups, with_groups, write_columns
from railrel.steps.fits.histories import HISTORY_TABLES, load_histories, load_log
from railrel.steps.stage import NoteLevel, Run, Stage
from railrel.warehouse.database import read_sql
from railrel.wording import changed_since, figure

_BATCH_ROWS = 1_200_000
_GROUPS_AT_ONCE = 500
_WORTH_A_WORD = 1.15
"""The factor between two MTBFs from which their difference is pointed out."""
_DAYS_IN_DOUBT = 7
"""Until so long after a storm, it may be the start of a new fault."""


@dataclass(frozen=True)
class _Batch:
    groups: pl.Series
    log: Log
    months: pl.DataFrame
    """With the groups numbered within the batch."""
    analysis: Analysis
    options: Options


@dataclass(frozen=True)
class _Tables:
    rates: pl.DataFrame
    changes: pl.DataFrame
    mixtures: pl.DataFrame


def current_columns(run: Run, parameters: pl.DataFrame) -> pl.DataFrame:
    """`parameters`, the model's part of `reliability_parameters`, with the current figures."""
    found = run.once(_load_tables)
    latest = found.changes.filter("is_latest").select("group_id", "changed_at", "rate_ratio")
    rows = parameters.join(found.rates, on="group_id", maintain_order="left").join(
        latest, on="group_id", how="left", maintain_order="left"
    )
    is_tracked = pl.col("current_basis") == "tracked"
    rows = rows.with_columns(
        pl.when(is_tracked)
        .then(1 / pl.col(f"current_failure_rate{other}"))
        .otherwise(f"mtbf{end}")
        .alias(f"current_mtbf{end}")
        for end, other in (("", ""), ("_lower", "_upper"), ("_upper", "_lower"))
    )
    notes = pl.Series([_disagreement(row) for row in rows.iter_rows(named=True)], dtype=pl.String)
    rows = rows.with_columns(current_note=notes)
    _leave_notes(run, rows)
    return rows.drop("changed_at", "rate_ratio", "has_quiet_end", "has_seasons", "days_since_storm")


def _leave_notes(run: Run, rows: pl.DataFrame) -> None:
    notes: list[tuple[NoteLevel, str, pl.Expr, str]] = [
        (
            "warning",
            "quiet end",
            pl.col("has_quiet_end"),
            "The log ends with far fewer failures than before for {}. The current MTBF leaves that "
            "end out until it lasts. If an export is late, add it, or end the observation earlier "
            "with `through`.",
        ),
        (
            "warning",
            "storm",
            pl.col("days_since_storm") < _DAYS_IN_DOUBT,
            "The log ends with a few days of far more failures than any others for {}. The current "
            "MTBF takes them for a passing event, spread over the log. If they are a new fault it "
            "is too good: look at those records, and run again when more days are in.",
        ),
        (
            "assumption",
            "storm",
            pl.col("days_since_storm") >= _DAYS_IN_DOUBT,
            "A few days of the last half year had far more failures than any others for {}. The "
            "current MTBF takes them for a passing event, spread over the log.",
        ),
        (
            "assumption",
            "seasons",
            pl.col("has_seasons"),
            "The failure rate has a yearly cycle for {}. The current figure is the mean over that "
            "cycle, not the present season's; period_reliability has each month.",
        ),
        (
            "info",
            "current rate",
            pl.col("current_note").is_not_null(),
            "The current MTBF departs from the model of the whole log for {}. current_note in "
            "reliability_parameters says how.",
        ),
    ]
    for level, topic, applies, message in notes:
        if (groups := rows.filter(applies)).height:
            run.note(level, topic, message.format(name_groups(groups)))


def _disagreement(row: dict[str, Any]) -> str | None:
    if row["current_basis"] != "tracked" or not row["mtbf"]:
        return None
    now, model, unit = row["current_mtbf"], row["mtbf"], row["time_unit"]
    is_apart = abs(np.log(now / model)) > np.log(_WORTH_A_WORD) and not (
        (row["mtbf_lower"] or 0) <= now <= (row["mtbf_upper"] or np.inf)
        and row["current_mtbf_lower"] <= model <= row["current_mtbf_upper"]
    )
    has_turned = (row["trend"], row["direction"]) in (
        ("improving", "worse"),
        ("worsening", "better"),
    )
    if not (is_apart or has_turned):
        return None
    course = f" is {row['trend']} and" if has_turned else ""
    since = ""
    if row["changed_at"] and row["direction"] == ("worse" if row["rate_ratio"] > 1 else "better"):
        change = changed_since(row["rate_ratio"], row["changed_at"])
        since = f"the failure rate has been {change}, and "
    return (
        f"The model of the whole log{course} gives an MTBF of {figure(model)} {unit}, but {since}"
        f"recent failures put it at {figure(now)} {unit} now."
    )


def _load_months(run: Run) -> pl.DataFrame:
    return run.warehouse.query(read_sql("group_months"))


def _load_tables(run: Run) -> _Tables:
    run.progress("Following each rate to the end of the log")
    parts = list(run.parallel_map(_follow, _batches(run)))
    return _Tables(*(pl.concat(getattr(part, f.name) for part in parts) for f in fields(_Tables)))


def _batches(run: Run) -> Iterator[_Batch]:
    histories, months = run.once(load_histories), run.once(_load_months)
    by_group = Segments.of(months["group_id"].to_numpy(), histories.group_count)
    for batch in batches_of(histories, _BATCH_ROWS):
        for groups in np.split(batch, range(_GROUPS_AT_ONCE, len(batch), _GROUPS_AT_ONCE)):
            yield _Batch(
                pl.Series("group_id", groups),
                load_log(run, groups),
                months[by_group.rows_of(groups)].with_columns(
                    group_id=Segments(by_group.sizes[groups]).owners
                ),
                pick(run.once(load_analysis), groups),
                options_of(run),
            )


def _follow(batch: _Batch) -> _Tables:
    months = Months.of(batch.months, len(batch.groups))
    current = current_rates(batch.log, months, batch.analysis, batch.options)
    rate, changes = current.rate, current.changes
    figures = {"": rate.estimate, "_lower": rate.lower, "_upper": rate.upper}
    rates = {
        "group_id": batch.groups,
        **{
            f"current_failure_rate{e}": np.where(np.isinf(v), np.nan, v) for e, v in figures.items()
        },
        "direction": current.direction.astype(str),
        "current_basis": np.where(current.is_tracked, "tracked", "model"),
        "has_quiet_end": current.has_quiet_end,
        "has_seasons": current.has_seasons,
        "days_since_storm": current.days_since_storm,
    }
    first_month = np.searchsorted(batch.months["group_id"].to_numpy(), changes.group)
    lower, upper = changes.ratio_bounds(batch.options.confidence)
    changed = {
        "group_id": batch.groups.gather(changes.group),
        "changed_at": batch.months["month_start"].gather(first_month + changes.period),
        "rate_ratio": changes.rate_after / changes.rate_before,
        "rate_ratio_lower": lower,
        "rate_ratio_upper": upper,
        "failures_before": changes.failures_before,
        "failures_after": changes.failures_after,
        "is_latest": changes.is_latest,
    }
    mixtures = {
        "group_id": batch.groups.filter(current.is_tracked),
        **vars(current.mixture),
        "has_quiet_end": current.has_quiet_end[current.is_tracked],
    }
    return _Tables(*(pl.DataFrame(table, nan_to_null=True) for table in (rates, changed, mixtures)))


def _build(run: Run) -> None:
    found = run.once(_load_tables)
    months = with_rolling_mtbf(run.once(_load_months), run.project.settings.confidence)
    write_columns(run, "period_reliability", with_groups(run, months))
    write_columns(run, "change_points", with_groups(run, found.changes))
    run.warehouse.write("current_rate_mixtures", found.mixtures)


STAGE = Stage(
    "current",
    "statistics",
    {
        "period_reliability": ("groups", "window_owners", "failures", "monthly_exposure"),
        "change_points": ("period_reliability",),
        "current_rate_mixtures": (*HISTORY_TABLES, "reliability_parameters"),
    },
    _build,
)
