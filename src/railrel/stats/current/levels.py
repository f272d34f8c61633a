"""A log's changes of level, and its counts in periods fine enough to show the last level."""

from dataclasses import dataclass

import numpy as np

from railrel.stats.current.changes import SHORTEST, Changes, find_changes
from railrel.stats.current.cycle import seasonal_factors, seasons_between_changes
from railrel.stats.current.months import MONTH_HOURS, Months
from railrel.stats.current.storms import with_storm_spread
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import DAY, PERIODS, Periods, count_periods
from railrel.stats.fleet.seasons import Seasons
from railrel.stats.histories import Flags, Floats

_WEEK = 7 * DAY
_LONGEST_WEEKS = 6
"""Of a period, unless all periods would then hold fewer than `_FEWEST_FOLLOWED` failures."""
_FEWEST_FOLLOWED = 200


@dataclass(frozen=True)
class Levels:
    periods: Periods
    is_followed: Flags
    """The group was asked for, and has failures on a calendar."""
    seasons: Seasons
    seasonal: Floats
    """The cycle's factor in each period."""
    changes: tuple[Changes, Changes]
    """By month, and of the groups that have too few months for that."""
    hours_since_change: Floats
    days_since_storm: Floats
    """Both are NaN without one."""


def find_levels(log: Log, months: Months, groups: Flags) -> Levels:
    length = log.calendar.length
    longest = _longest_period(months, length)
    periods, since_storm = _periods_of(log, longest)
    is_followed = groups & (periods.failures.sum(axis=1) > 0)
    seasons = seasons_between_changes(periods)

    monthly = _monthly_changes(months, seasons, length, is_followed)
    has_months = ((months.exposure > 0) * _shares(months)).sum(axis=1) >= 2 * SHORTEST
    undated, since = _undated_changes(log, is_followed & ~has_months)
    group, month = monthly.group[monthly.is_latest], monthly.period[monthly.is_latest]
    since[group] = length[group] - months.hour_from[group, month]
    # A level that fills under two periods would be averaged with the one before.
    if (is_blurred := since < 2 * periods.period_hours).any():
        step = np.where(since < 2 * _WEEK, DAY, _WEEK)
        longest = np.where(is_blurred, np.maximum(since / 2 // step, 1) * step, longest)
        periods, since_storm = _periods_of(log, longest)
    hours_ago = (1 - periods.middle) * periods.hours[:, None]
    seasonal = seasonal_factors(seasons, hours_ago, periods.period_hours[:, None])
    return Levels(periods, is_followed, seasons, seasonal, (monthly, undated), since, since_storm)


def _longest_period(months: Months, length: Floats) -> Floats:
    """In hours. A long log with many failures is followed over its last years only."""
    is_enough = months.failures[:, ::-1].cumsum(axis=1)[:, ::-1] >= _FEWEST_FOLLOWED
    hours = np.nan_to_num(length - (months.hour_from * is_enough).max(axis=1))
    return np.maximum(np.ceil(hours / PERIODS / _WEEK), _LONGEST_WEEKS) * _WEEK


def _periods_of(log: Log, longest: Floats) -> tuple[Periods, Floats]:
    """In whole weeks, or a quiet weekend at the end would pass for a fall in the rate."""
    histories, calendar = log.histories, log.calendar
    periods = count_periods(histories, calendar, histories.window_end, calendar.length, 7, longest)
    return with_storm_spread(log, periods)


def _shares(months: Months) -> Floats:
    return (months.hour_to - months.hour_from) / MONTH_HOURS


def _monthly_changes(months: Months, seasons: Seasons, length: Floats, groups: Flags) -> Changes:
    hours_ago = np.nan_to_num(length[:, None] - (months.hour_from + months.hour_to) / 2)
    seasonal = seasonal_factors(seasons, hours_ago, months.hour_to - months.hour_from)
    exposure = months.exposure * seasonal * groups[:, None]
    return find_changes(months.failures, exposure, _shares(months))


def _undated_changes(log: Log, groups: Flags) -> tuple[Changes, Floats]:
    """A short log or an age log has a direction too, though no month to date it by.

    With them comes the time since each group's latest, which is NaN if it has none.
    """
    failures = exposure = np.zeros((len(groups), PERIODS))
    width, since = np.full((2, len(groups)), np.nan)
    if groups.any():
        histories, calendar = log.histories, log.calendar
        periods = count_periods(histories, calendar, histories.window_end, calendar.length)
        failures, exposure = periods.failures, periods.exposure * groups[:, None]
        width = periods.period_hours
    changes = find_changes(failures, exposure, np.ones_like(exposure))
    since[changes.group[changes.is_latest]] = PERIODS - changes.period[changes.is_latest]
    return changes, since * width
