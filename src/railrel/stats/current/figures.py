"""Each group's current rate, its direction and its changes."""

from dataclasses import dataclass, replace

import numpy as np

from railrel.stats.analysis import Analysis
from railrel.stats.batches import blanked, put
from railrel.stats.current.changes import SHORTEST, Changes, find_changes
from railrel.stats.current.direction import LastLevel, ageing_trend, has_worse_year
from railrel.stats.current.mixed_ages import age_curves, modelled_failures, modelled_rate
from railrel.stats.current.mixture import RateMixture
from railrel.stats.current.months import MONTH_HOURS, Months
from railrel.stats.current.quiet_end import quiet_end
from railrel.stats.current.tracking import rate_at_end, rescaled
from railrel.stats.current.undated import on_one_clock
from railrel.stats.current.wear import has_left_its_pace, variation_under_wear
from railrel.stats.estimation.fit import Bounded, nan_marks_missing
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import PERIODS, SHORTEST_LOG, Periods, count_periods
from railrel.stats.fleet.seasons import Seasons, find_seasons
from railrel.stats.histories import Flags, Floats
from railrel.stats.model_choice.choice import Texts
from railrel.stats.options import Options

_FEWEST_BUSY_YEARS = 1.5
_NOTABLE_SEASONS = 0.1
"""The wave's height, as a share of the rate."""


@dataclass(frozen=True)
class Current:
    """Arrays run over the groups."""

    rate: Bounded
    is_tracked: Flags
    """Elsewhere the rate is the model's."""
    mixture: RateMixture
    """One row a tracked group."""
    direction: Texts
    changes: Changes
    """Of dated logs, by month."""
    has_quiet_end: Flags
    """Its tracked rate leaves that end out."""
    has_seasons: Flags
    """They are taken out of its tracked rate."""


@nan_marks_missing
def current_rates(log: Log, months: Months, analysis: Analysis, options: Options) -> Current:
    is_brief = log.calendar.length < SHORTEST_LOG
    log = on_one_clock(log)
    histories, calendar = log.histories, log.calendar
    # In whole weeks, or a quiet weekend at the end would pass for a fall in the rate.
    periods = count_periods(histories, calendar, histories.window_end, calendar.length, days=7)
    is_testable = histories.is_repairable & (analysis.failures >= options.minimum_failures)
    is_testable &= analysis.exposure > 0
    is_followed = is_testable & (periods.failures.sum(axis=1) > 0)
    seasons = _seasons_between_changes(periods)
    seasonal = seasons.mean_factor(periods.middle, periods.width[:, None])
    even = replace(periods, exposure=periods.exposure * seasonal)

    monthly = _monthly_changes(months, seasons, calendar.length, is_followed)
    has_months = ((months.exposure > 0) * _shares(months)).sum(axis=1) >= 2 * SHORTEST
    changes = monthly, _undated_changes(log, is_followed & ~has_months)
    level = LastLevel.of(changes, even.failures.sum(axis=1) / even.exposure.sum(axis=1))

    variation = variation_under_wear(analysis)
    is_off_pace = has_left_its_pace(histories, even, variation)
    is_model_enough = (is_brief | (variation > 0)) & (level.sign == 0) & ~is_off_pace
    is_set_by_user = (analysis.decision == "forced") | analysis.uses_prior
    is_tracked = is_followed & ~is_set_by_user & ~is_model_enough
    is_quiet, is_first_lull = quiet_end(even, level.since)
    mixture = _track(
        log,
        analysis,
        replace(periods, failures=periods.failures * ~is_quiet),
        seasonal * ~is_quiet,
        is_tracked,
    )
    tail = (1 - options.confidence) / 2
    tracked = Bounded(*(mixture.quantile(share) for share in (0.5, tail, 1 - tail)))
    rate = put(analysis.failure_rate, np.flatnonzero(is_tracked), tracked)

    # Beside the search for changes, a trend is a second chance of a false alarm.
    significance = np.where(is_followed, options.misfit_level, np.inf)
    trend = is_testable * ageing_trend(analysis, histories.is_calendar_clock, significance)
    now = blanked(rate, ~is_tracked)
    has_quiet_end = is_tracked & is_first_lull
    is_steady = is_testable & (analysis.trend == 0) & ~(is_off_pace | has_quiet_end)
    direction = level.direction(now, trend, is_steady)
    # An undated rise is no proof of `worse`, but it forbids anything that reassures.
    direction[(direction != "worse") & has_worse_year(even)] = "unknown"
    has_seasons = is_tracked & (np.abs(seasons.wave) >= _NOTABLE_SEASONS)
    return Current(rate, is_tracked, mixture, direction, monthly, has_quiet_end, has_seasons)


def _seasons_between_changes(periods: Periods) -> Seasons:
    """One large step, left in, looks like a turn of a yearly cycle. More might be the cycle."""
    changes = find_changes(
        periods.failures, periods.exposure, np.ones_like(periods.exposure), most=1
    )
    due = periods.exposure * changes.levels(periods.exposure.shape)
    seasons = find_seasons(replace(periods, exposure=due))
    # A cycle must repeat, so the failures must not all lie in one year.
    years = due.sum(axis=1) ** 2 / (due**2).sum(axis=1) * periods.width / periods.year
    return replace(seasons, wave=seasons.wave * (years > _FEWEST_BUSY_YEARS))


def _shares(months: Months) -> Floats:
    return (months.hour_to - months.hour_from) / MONTH_HOURS


def _monthly_changes(months: Months, seasons: Seasons, length: Floats, groups: Flags) -> Changes:
    first, last = (
        np.nan_to_num(hours / length[:, None]) for hours in (months.hour_from, months.hour_to)
    )
    exposure = months.exposure * seasons.mean_factor((first + last) / 2, last - first)
    return find_changes(months.failures, exposure * groups[:, None], _shares(months))


def _undated_changes(log: Log, groups: Flags) -> Changes:
    """A short log or an age log has a direction too, though no month to date it by."""
    failures = exposure = np.zeros((len(groups), PERIODS))
    if groups.any():
        histories, calendar = log.histories, log.calendar
        periods = count_periods(histories, calendar, histories.window_end, calendar.length)
        failures, exposure = periods.failures, periods.exposure * groups[:, None]
    return find_changes(failures, exposure, np.ones_like(exposure))


def _track(
    log: Log, analysis: Analysis, periods: Periods, factors: Floats, groups: Flags
) -> RateMixture:
    """A fleet of mixed ages is followed as a multiple of what its curve expects."""
    curves = np.where(groups, age_curves(log, analysis), "")
    rate, doubt = modelled_rate(analysis, curves, log.confidence)
    is_mixed, rows = np.isfinite(rate * doubt), np.flatnonzero(groups)
    expected = modelled_failures(log, analysis, periods, curves)
    exposure = np.where(is_mixed[:, None], expected, periods.exposure) * factors
    mixture = rate_at_end(replace(periods, exposure=exposure).where(rows))
    return rescaled(mixture, np.where(is_mixed, rate, 1)[rows], np.where(is_mixed, doubt, 0)[rows])
