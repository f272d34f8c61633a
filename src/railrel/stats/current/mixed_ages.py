"""How the ages of a fleet move its rate, as assets join, age and leave."""

import numpy as np

from railrel.families import names_where
from railrel.stats.analysis import Analysis
from railrel.stats.fleet.arrays import ratio, sum_by
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import PERIODS, Periods
from railrel.stats.fleet.subsets import group_sum
from railrel.stats.histories import Flags, Floats

_TRENDS = names_where(is_process=True, has_constant_rate=False)
_LEAST_SPREAD = 0.05
"""Of the ages on one day, as a share of what an asset gathers over the log."""


def has_mixed_ages(log: Log, analysis: Analysis) -> Flags:
    """Where the rate depends on a true age, and the calendar alone does not give that age."""
    histories, calendar = log.histories, log.calendar
    group, pace = histories.window_group, calendar.pace(histories)
    hours = calendar.window_to - calendar.window_from

    def mean(values: Floats) -> Floats:
        return ratio(group_sum(histories, values * hours), group_sum(histories, hours))

    at_end = histories.window_end + pace * (calendar.length[group] - calendar.window_to)
    spread = np.sqrt(mean((at_end - mean(at_end)[group]) ** 2))
    is_ageing = np.isin(analysis.model, _TRENDS) & ~histories.is_calendar_clock
    return is_ageing & (spread > _LEAST_SPREAD * mean(pace) * calendar.length)


def modelled_failures(log: Log, analysis: Analysis, periods: Periods, groups: Flags) -> Floats:
    """What the trend of each of `groups` expects in each period, from the assets' own ages."""
    histories, calendar = log.histories, log.calendar
    expected = np.zeros((histories.group_count, PERIODS))
    for name in _TRENDS:
        rows = np.flatnonzero((groups & (analysis.model == name))[histories.window_group])
        if not len(rows):
            continue
        group, count = histories.window_group[rows], histories.window_count[rows]
        model = analysis.fits[name].estimate.take(group)
        start, end = histories.window_start[rows], histories.window_end[rows]
        pace, opens = calendar.pace(histories)[rows], calendar.window_from[rows]
        length, width, age = calendar.length[group], periods.width[group], start
        for k in range(PERIODS):
            hour = length * (1 - width * (PERIODS - 1 - k))
            later = (start + (hour - opens) * pace).clip(start, end)
            gathered = np.where(later > age, model.hazard_over(age, later - age), 0)
            expected[:, k] += sum_by(group, count * gathered, len(expected))
            age = later
    return expected
