"""Each group's current rate, its direction and its changes."""

from dataclasses import dataclass, replace

import numpy as np

from railrel.families import names_where
from railrel.families.base import LifeDistribution
from railrel.stats.analysis import Analysis
from railrel.stats.batches import put
from railrel.stats.current.changes import SHORTEST, Changes, find_changes
from railrel.stats.current.direction import LatestChange, ageing_trend, directions
from railrel.stats.current.mixed_ages import age_curves, modelled_failures, modelled_rate
from railrel.stats.current.mixture import RateMixture
from railrel.stats.current.months import MONTH_HOURS, Months
from railrel.stats.current.tracking import rate_at_end, rescaled
from railrel.stats.current.undated import on_one_clock
from railrel.stats.estimation.fit import Bounded, nan_marks_missing
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import SHORTEST_LOG, Periods, count_periods
from railrel.stats.fleet.seasons import Seasons, find_seasons
from railrel.stats.histories import Flags, Floats
from railrel.stats.model_choice.choice import Texts
from railrel.stats.options import Options

_CLEAR_WEAR = 0.7
"""The squared coefficient of variation of the gaps is at most this: a Weibull shape of 1.2."""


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


@nan_marks_missing
def current_rates(log: Log, months: Months, analysis: Analysis, options: Options) -> Current:
    is_brief = log.calendar.length < SHORTEST_LOG
    log = on_one_clock(log)
    histories, calendar = log.histories, log.calendar
    # In whole weeks, or a quiet weekend at the end would pass for a fall in the rate.
    periods = count_periods(histories, calendar, histories.window_end, calendar.length, days=7)
    is_testable = histories.is_repairable & (analysis.failures >= options.minimum_failures)
    is_testable &= analysis.exposure > 0
    is_followed = is_testable & ~is_brief & (periods.failures.sum(axis=1) > 0)
    seasons = find_seasons(periods)
    seasonal = seasons.mean_factor(periods.middle, periods.width[:, None])

    monthly = _monthly_changes(months, seasons, calendar.length, is_followed)
    has_months = ((months.exposure > 0) * _shares(months)).sum(axis=1) >= 2 * SHORTEST
    by_period = periods.exposure * seasonal * (is_followed & ~has_months)[:, None]
    # A short or undated log has a direction too, though no month to date it by.
    changes = monthly, find_changes(periods.failures, by_period, np.ones_like(by_period))
    latest = LatestChange.of(changes, histories.group_count)

    is_set_by_user = (analysis.decision == "forced") | analysis.uses_prior
    is_tracked = is_followed & ~is_set_by_user & ~(_shows_wear(analysis) & (latest.sign == 0))
    mixture = _track(log, analysis, periods, seasonal, is_tracked)
    tail = (1 - options.confidence) / 2
    tracked = Bounded(*(mixture.quantile(share) for share in (0.5, tail, 1 - tail)))
    rate = put(analysis.failure_rate, np.flatnonzero(is_tracked), tracked)

    # Beside the search for changes, a trend is a second chance of a false alarm.
    level = np.where(is_followed, options.misfit_level, np.inf)
    direction = directions(
        latest,
        is_undone=is_tracked & latest.is_undone(rate),
        trend=is_testable * ageing_trend(analysis, histories.is_calendar_clock, level),
        is_steady=is_testable & (analysis.trend == 0),
    )
    return Current(rate, is_tracked, mixture, direction, monthly)


def _shares(months: Months) -> Floats:
    return (months.hour_to - months.hour_from) / MONTH_HOURS


def _monthly_changes(months: Months, seasons: Seasons, length: Floats, groups: Flags) -> Changes:
    first, last = (
        np.nan_to_num(hours / length[:, None]) for hours in (months.hour_from, months.hour_to)
    )
    exposure = months.exposure * seasons.mean_factor((first + last) / 2, last - first)
    return find_changes(months.failures, exposure * groups[:, None], _shares(months))


def _shows_wear(analysis: Analysis) -> Flags:
    """Regular gaps fix the rate better than any count can."""
    shows_wear = np.zeros(len(analysis.model), dtype=bool)
    for name in names_where(is_process=False, has_constant_rate=False):
        life = analysis.fits[name].estimate
        if isinstance(life, LifeDistribution):
            shows_wear |= (analysis.model == name) & (life.mean_and_variation()[1] <= _CLEAR_WEAR)
    return shows_wear


def _track(
    log: Log, analysis: Analysis, periods: Periods, seasonal: Floats, groups: Flags
) -> RateMixture:
    """A fleet of mixed ages is followed as a multiple of what its curve expects."""
    curves = np.where(groups, age_curves(log, analysis), "")
    rate, doubt = modelled_rate(analysis, curves, log.confidence)
    is_mixed, rows = np.isfinite(rate * doubt), np.flatnonzero(groups)
    expected = modelled_failures(log, analysis, periods, curves)
    exposure = np.where(is_mixed[:, None], expected, periods.exposure) * seasonal
    mixture = rate_at_end(replace(periods, exposure=exposure).where(rows))
    return rescaled(mixture, np.where(is_mixed, rate, 1)[rows], np.where(is_mixed, doubt, 0)[rows])
