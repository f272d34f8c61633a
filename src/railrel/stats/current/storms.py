"""A few days near the end of a log that have far more failures than any others.

Within one period they look like the start of a new fault, and would become the rate now.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import DAY, PERIODS, Grid, Periods, count_failures
from railrel.stats.histories import Floats

_DAYS_SEARCHED = 182
_FEWEST_DAYS = 56
_STORM_DAYS = 3
_FEWEST_FAILURES = 8
_LEAD = 3.0
"""The factor by which its excess must pass that of any other such days."""
_CHANCE = 1e-6


def with_storm_spread(log: Log, periods: Periods) -> tuple[Periods, Floats]:
    """The periods with the storm's excess shared among them all, and the days since the storm.

    It so counts in the long-run rate. The days are NaN for a group without one.
    """
    length = np.nan_to_num(log.calendar.length)
    grid = Grid(length, np.full(len(length), DAY), _DAYS_SEARCHED)
    daily = count_failures(log.histories, log.calendar, log.histories.window_end, grid)[:, ::-1]
    ago, days = np.arange(_DAYS_SEARCHED), np.minimum(length / DAY, _DAYS_SEARCHED)
    sums = np.lib.stride_tricks.sliding_window_view(daily, _STORM_DAYS, axis=1).sum(axis=2)
    peak, count = sums.argmax(axis=1)[:, None], sums.max(axis=1)
    usual = _STORM_DAYS * ratio(daily.sum(axis=1) - count, days - _STORM_DAYS, 0.0)
    next_most = (sums * (np.abs(ago[: sums.shape[1]] - peak) >= _STORM_DAYS)).max(axis=1)
    excess = count - usual
    is_storm = (days >= _FEWEST_DAYS) & (excess >= _FEWEST_FAILURES)
    is_storm &= (excess > _LEAD * (next_most - usual)) & (special.pdtrc(count - 1, usual) < _CHANCE)

    is_taken = is_storm[:, None] & (peak <= ago) & (ago < peak + _STORM_DAYS)
    group, day = np.nonzero(is_taken)
    period = PERIODS - 1 - (day + 0.5) * DAY // periods.period_hours[group]
    taken = np.zeros_like(periods.failures)
    shares = daily[group, day] * (excess / count)[group] * (period >= 0)
    np.add.at(taken, (group, period.clip(0).astype(np.int64)), shares)
    taken = np.minimum(taken, periods.failures)
    share = ratio(periods.exposure, periods.exposure.sum(axis=1, keepdims=True), 0.0)
    failures = periods.failures - taken + taken.sum(axis=1, keepdims=True) * share
    worst_day = (daily * is_taken).argmax(axis=1)
    return replace(periods, failures=failures), np.where(is_storm, worst_day, np.nan)
