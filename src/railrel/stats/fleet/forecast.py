"""The failures to expect over a horizon, and the same prediction made from an earlier cut-off."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from railrel.families import names_where
from railrel.families.weibull import PowerLaw, Weibull
from railrel.stats.analysis import Analysis
from railrel.stats.fleet.arrays import is_last, ratio, sum_by
from railrel.stats.fleet.model_counts import CONSTANT_MODELS, Stretches, model_counts
from railrel.stats.fleet.periods import Calendar, count_periods
from railrel.stats.fleet.subsets import (
    age_span,
    group_sum,
    observed_until,
    sample_assets,
    unassigned_failures,
    window_failures,
)
from railrel.stats.fleet.tracked_rate import track_rate
from railrel.stats.fleet.virtual_age import fit_repair_effects
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.model_choice.choice import Texts
from railrel.stats.service_ages import relative_usage

FEWEST_FAILURES_TO_TRACK = 10
MOST_FAILURES_REFITTED = 10_000
HELD_OUT_SHARE = 0.25
_GROUPS_AT_ONCE = 200


@dataclass(frozen=True)
class Log:
    histories: Histories
    calendar: Calendar
    confidence: float
    seed: int

    @cached_property
    def window_failures(self) -> Indices:
        return window_failures(self.histories)


@dataclass(frozen=True)
class _Past:
    """What is known when a prediction is made."""

    analysis: Analysis
    fitted: Histories
    """What the analysis was made from."""
    until: Floats
    """Per group, in hours of the calendar."""
    window_cut: Floats
    window_failures: Indices
    unassigned_failures: Floats


def forecast(log: Log, analysis: Analysis, horizon: Floats, horizon_hours: Floats) -> pl.DataFrame:
    """A row a group. The mean asset in service ages by `horizon`, and a dated log by the hours."""
    histories, calendar = log.histories, log.calendar
    group, failures = histories.window_group, log.window_failures
    has_left = calendar.window_to < calendar.length[group]
    has_left |= ~histories.is_repairable[group] & (failures > 0)
    is_in_service = is_last(histories.window_asset) & ~has_left
    past = _Past(
        analysis,
        histories,
        calendar.length,
        histories.window_end,
        failures,
        unassigned_failures(histories),
    )
    length = horizon[group] * is_in_service
    length[is_in_service] *= relative_usage(histories, np.flatnonzero(is_in_service))
    rows = _predict(log, past, length, horizon_hours, fails_once=~histories.is_repairable)
    return rows.with_columns(assets_in_service=group_sum(histories, is_in_service))


def backtest(
    log: Log, refit: Callable[[Histories], Analysis], held_out_hours: Floats
) -> pl.DataFrame:
    """A row a group. A dated log loses its last hours, any other its oldest share of exposure.

    The prediction is for the time that was really observed after the cut-off.
    """
    histories, calendar = log.histories, log.calendar
    group, other = histories.window_group, histories.unassigned_group
    is_dated = ~np.isnan(calendar.length)
    until = calendar.length - held_out_hours
    cut_age = _age_before_last_share(histories, ~is_dated)
    window_cut = np.where(
        is_dated[group],
        calendar.age_at(histories, until),
        cut_age[group].clip(histories.window_start, histories.window_end),
    )
    last_age = np.where(window_cut > histories.window_start, window_cut, -np.inf)
    is_held_out = histories.failure_age > np.repeat(last_age, log.window_failures)
    held_out = np.bincount(histories.failure_window[is_held_out], minlength=len(group))
    known = log.window_failures - held_out
    is_other_known = np.where(
        is_dated[other],
        calendar.unassigned_at <= until[other],
        histories.unassigned_age <= cut_age[other],
    )
    other_known = sum_by(other, is_other_known, histories.group_count)

    sample = sample_assets(histories, MOST_FAILURES_REFITTED, log.seed)
    fitted = observed_until(histories, sample, window_cut, is_other_known)
    past = _Past(refit(fitted), fitted, until, window_cut, known, other_known)
    never = np.zeros(histories.group_count, dtype=bool)
    rows = _predict(log, past, histories.window_end - window_cut, held_out_hours, fails_once=never)
    failures = group_sum(histories, log.window_failures) + unassigned_failures(histories)
    actual = pl.col("actual_failures")
    return rows.with_columns(
        actual_failures=pl.Series(failures) - pl.col("known_failures"),
        cut_off_age=np.where(is_dated, np.nan, cut_age),
        is_sampled=sample.share < 1,
    ).with_columns(
        is_within_bounds=actual.is_between("predicted_failures_lower", "predicted_failures_upper")
    )


def _age_before_last_share(histories: Histories, groups: Flags) -> Floats:
    """The age that leaves the held-out share of exposure, as few assets reach the oldest ages."""
    rows = groups[histories.window_group]
    group, count = histories.window_group[rows], histories.window_count[rows]
    start, end = histories.window_start[rows], histories.window_end[rows]

    def exposure_after(age: Floats) -> Floats:
        return sum_by(group, count * (end - age[group].clip(start, end)), len(groups))

    low, high = age_span(histories)
    wanted = HELD_OUT_SHARE * exposure_after(low)
    for _ in range(30):
        middle = (low + high) / 2
        is_early = exposure_after(middle) > wanted
        low, high = np.where(is_early, middle, low), np.where(is_early, high, middle)
    return pl.Series(high).round_sig_figs(6).to_numpy()


def _predict(
    log: Log, past: _Past, length: Floats, hours: Floats, fails_once: Flags
) -> pl.DataFrame:
    """The count while each window goes on for `length` from its cut."""
    histories, analysis = log.histories, past.analysis
    failures = group_sum(histories, past.window_failures) + past.unassigned_failures
    exposure = group_sum(histories, past.window_cut - histories.window_start)
    future = group_sum(histories, length)
    stretches = Stretches(
        histories.window_group,
        past.window_cut,
        _since_renewal(log, past),
        length,
        histories.window_count,
    ).where((length > 0) & (histories.window_count > 0))
    is_set_by_user = (analysis.decision == "forced") | analysis.uses_prior
    may_age = ~histories.is_calendar_clock & ~is_set_by_user
    other_repair = _other_kind_of_repair(log, past, may_age)
    model = model_counts(analysis, stretches, may_age, other_repair, fails_once, log.confidence)
    predicted = np.array([model.expected, model.lower, model.upper])

    # On a true age clock, ageing and wear are physical, and are carried forward as fitted.
    is_ageless = histories.is_calendar_clock | np.isin(analysis.model, CONSTANT_MODELS)
    is_possible = (exposure > 0) & (future > 0)
    is_tracked = is_ageless & is_possible & ~is_set_by_user & (past.until > 0)
    is_tracked &= failures >= FEWEST_FAILURES_TO_TRACK
    if is_tracked.any():
        predicted[:, is_tracked] = _track(log, past, np.flatnonzero(is_tracked), hours, future)
    predicted[:, ~is_possible] = np.nan

    constant = np.where(failures > 0, ratio(failures, exposure) * future, np.nan)
    units = group_sum(histories, length > 0)
    constant = np.where(fails_once, -units * np.expm1(-ratio(constant, units)), constant)
    method = np.select([np.isnan(predicted[2]), is_tracked], ["", "tracked_rate"], "model")
    return pl.DataFrame(
        {
            "group_id": np.arange(histories.group_count),
            "method": method,
            "model": analysis.model.astype(str),
            "is_set_by_user": is_set_by_user,
            "has_doubtful_repairs": other_repair != "",
            "known_failures": failures,
            "known_exposure": exposure,
            "future_exposure": future,
            "predicted_failures": predicted[0],
            "predicted_failures_lower": predicted[1],
            "predicted_failures_upper": predicted[2],
            "model_failures": np.where(is_possible, model.expected, np.nan),
            "constant_rate_failures": np.where(is_possible, constant, np.nan),
        },
        nan_to_null=True,
    ).with_columns(pl.col("method", "model").replace("", None))


def _other_kind_of_repair(log: Log, past: _Past, may_age: Flags) -> Texts:
    """A trend in place of renewal or the reverse, where the log doubts the assumed kind of repair.

    A renewal model takes repairs to be as good as new and a trend as bad as old. The truth may lie
    between the two, and so may the count.
    """
    model = past.analysis.model
    is_curved = may_age & log.histories.is_repairable & ~np.isin(model, ("", *CONSTANT_MODELS))
    finding = np.full(len(model), "", dtype=object)
    if is_curved.any():
        asked = replace(past.fitted, is_repairable=is_curved)
        effects = fit_repair_effects(asked, log.confidence, log.seed)
        finding[is_curved] = effects["finding"].fill_null("").to_numpy()
    is_trend = np.isin(model, names_where(is_process=True))
    doubts = {
        Weibull.name: is_trend & np.isin(finding, ("imperfect", "as_good_as_new")),
        # A trend has passed its tests, but renewal is also what a log too thin for them gets.
        PowerLaw.name: is_curved & ~is_trend & (finding != "as_good_as_new"),
    }
    return np.select(list(doubts.values()), list(doubts), "").astype(object)


def _since_renewal(log: Log, past: _Past) -> Floats:
    """The time since each window's last known failure, or else the asset's age."""
    failures = log.window_failures
    failed = np.flatnonzero(past.window_failures)
    last = (np.cumsum(failures) - failures + past.window_failures - 1)[failed]
    since = past.window_cut.copy()
    since[failed] -= log.histories.failure_age[last]
    return since


def _track(log: Log, past: _Past, groups: Indices, hours: Floats, future: Floats) -> Floats:
    periods = count_periods(log.histories, log.calendar, past.window_cut, past.until)
    parts = []
    for first in range(0, len(groups), _GROUPS_AT_ONCE):
        some = groups[first : first + _GROUPS_AT_ONCE]
        counts = track_rate(periods.where(some), hours[some] / past.until[some], future[some])
        parts.append([counts.expected(), *counts.bounds(log.confidence)])
    return np.concatenate(parts, axis=1)
