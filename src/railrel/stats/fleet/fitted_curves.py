"""The selected models' curves, at the points of the mean cumulative function and Kaplan-Meier."""

from functools import partial

import numpy as np
import polars as pl
from scipy import special

from railrel.families import family_named, names_where
from railrel.families.base import (
    Family,
    LifeDistribution,
)
from railrel.stats.analysis import Analysis
from railrel.stats.estimation.fit import nan_marks_missing
from railrel.stats.fleet.arrays import is_last
from railrel.stats.fleet.model_counts import CONSTANT_MODELS, log_error
from railrel.stats.fleet.renewal import renewal_function
from railrel.stats.fleet.subsets import age_span
from railrel.stats.histories import AnyHistories, Floats, Indices, SharedHistories
from railrel.stats.segments import is_first


@nan_marks_missing
def with_fitted_failures(
    curves: pl.DataFrame,
    unobserved: pl.DataFrame,
    histories: AnyHistories,
    analysis: Analysis,
    confidence: float,
) -> pl.DataFrame:
    """Like the mean cumulative function, the model's count stands still where none is observed."""
    nodes = _nodes(curves, unobserved)
    group, age = nodes["group_id"].to_numpy(), nodes["age"].to_numpy()
    time = _observed_sum(nodes, _rises(group, age))
    rate = analysis.failure_rate
    is_calendar_clock = SharedHistories.of(histories).stored.is_calendar_clock
    fitted = np.array([values[group] * time for values in (rate.estimate, rate.lower, rate.upper)])
    for model in names_where(has_constant_rate=False):
        # Renewals that began long before a calendar clock did come at their long-run rate.
        is_curved = (analysis.model == model) & (
            ~is_calendar_clock | family_named(model).is_process
        )
        if is_curved[group].any():
            rows = is_curved[group]
            fitted[:, rows] = _with_bounds(nodes.filter(rows), analysis, model, confidence)
    fitted[~np.isfinite(fitted)] = np.nan
    names = ("fitted_failures", "fitted_failures_lower", "fitted_failures_upper")
    return curves.with_columns(
        **dict(zip(names, fitted[:, nodes["is_point"].to_numpy()], strict=True))
    )


def _nodes(curves: pl.DataFrame, unobserved: pl.DataFrame) -> pl.DataFrame:
    """The curve's points and the edges of unobserved ages, and whether each step was observed."""
    holes = unobserved.join(curves, on="group_id", how="semi")
    nodes = pl.concat(
        [
            curves.select("group_id", "age", opens=0, is_point=True),
            holes.select("group_id", age="start", opens=1, is_point=False),
            holes.select("group_id", age="end", opens=-1, is_point=False),
        ]
    ).sort("group_id", "age", maintain_order=True)
    return nodes.with_columns(observed=(pl.col("opens").cum_sum() - pl.col("opens")) == 0)


def _rises(group: Indices, values: Floats) -> Floats:
    return np.where(is_first(group), 0, np.diff(values, prepend=0)).clip(0)


def _observed_sum(nodes: pl.DataFrame, rises: Floats) -> Floats:
    rise = pl.when("observed").then("rise").otherwise(0)
    total = nodes.with_columns(rise=rises).select(rise.cum_sum().over("group_id"))
    return total.to_series().to_numpy()


def _with_bounds(nodes: pl.DataFrame, analysis: Analysis, model: str, confidence: float) -> Floats:
    count = partial(_expected_failures, nodes)
    group = nodes["group_id"].to_numpy()
    estimate = count(analysis.fits[model].estimate)
    error = log_error(analysis, model, count, group, confidence)
    spread = np.exp(special.ndtri((1 + confidence) / 2) * error)
    return np.array([estimate, estimate / spread, estimate * spread])


def _expected_failures(nodes: pl.DataFrame, model: Family) -> Floats:
    group, age = nodes["group_id"].to_numpy(), nodes["age"].to_numpy()
    if not isinstance(model, LifeDistribution):
        length = _rises(group, age)
        return _observed_sum(nodes, model.take(group).hazard_over(age - length, length))
    last = is_last(group)
    gap = model.take(group[last, None])
    row = np.cumsum(is_first(group)) - 1
    return _observed_sum(nodes, _rises(group, renewal_function(gap, age[last, None], row, age)))


@nan_marks_missing
def with_fitted_survival(
    curves: pl.DataFrame, histories: AnyHistories, analysis: Analysis
) -> pl.DataFrame:
    """Kaplan-Meier knows nothing before the youngest entry, so the model is made to start there."""
    group, time = curves["group_id"].to_numpy(), curves["time"].to_numpy()
    # A life table's windows are always its own.
    stored = SharedHistories.of(histories).stored
    entry = np.where(stored.is_repairable, 0, age_span(stored)[0])[group]
    is_constant = np.isin(analysis.model, CONSTANT_MODELS)[group]
    hazard = np.where(is_constant, analysis.failure_rate.estimate[group] * (time - entry), np.nan)
    for model in names_where(is_process=False, has_constant_rate=False):
        rows = np.flatnonzero((analysis.model == model)[group])
        life = analysis.fits[model].estimate.take(group[rows])
        before = np.where(entry[rows] > 0, life.cumulative_hazard(entry[rows]), 0)
        hazard[rows] = life.cumulative_hazard(time[rows]) - before
    return curves.with_columns(fitted_survival=np.exp(-hazard.clip(0)))
