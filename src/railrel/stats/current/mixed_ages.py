"""How the ages of a fleet move its rate, as assets join, age and leave."""

from itertools import pairwise

import numpy as np
from scipy import special

from railrel.families import names_where
from railrel.families.constant_rate import HomogeneousPoisson
from railrel.stats.analysis import Analysis
from railrel.stats.fleet.arrays import ratio, sum_by
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import PERIODS, Grid, Periods
from railrel.stats.fleet.subsets import group_sum
from railrel.stats.histories import Flags, Floats
from railrel.stats.model_choice.choice import Texts
from railrel.stats.options import CLEARLY_BETTER

_TRENDS = names_where(is_process=True, has_constant_rate=False)
_LEAST_SPREAD = 0.05
"""Of the ages on one day, as a share of what an asset gathers over the log."""


def age_curves(log: Log, analysis: Analysis) -> Texts:
    """The trend by which each fleet of mixed ages fails; empty for any other group.

    Where the tests within assets show none, old and young assets may still clearly differ.
    """
    aicc = np.nan_to_num([analysis.fits[name].aicc for name in _TRENDS], nan=np.inf)
    gain = analysis.fits[HomogeneousPoisson.name].aicc - aicc.min(axis=0)
    best = np.array(_TRENDS, dtype=object)[aicc.argmin(axis=0)]
    curves = np.select(
        [np.isin(analysis.model, _TRENDS), gain > CLEARLY_BETTER * analysis.dispersion],
        [analysis.model, best],
        "",
    )
    curves[log.histories.is_calendar_clock] = ""
    return np.where(_has_mixed_ages(log), curves, "") if curves.any() else curves


def modelled_rate(analysis: Analysis, curves: Texts, confidence: float) -> tuple[Floats, Floats]:
    """Each curve's rate now, and the variance that its shape adds to the logarithm of that."""
    mtbf = [analysis.own_bounds[name]["mtbf"] for name in _TRENDS]
    estimate, lower = np.select(
        [curves == name for name in _TRENDS], [[each.estimate, each.lower] for each in mtbf], np.nan
    )
    deviation = np.log(estimate / lower) / special.ndtri((1 + confidence) / 2)
    return 1 / estimate, analysis.dispersion * (deviation**2 - 1 / analysis.failures).clip(0)


def _has_mixed_ages(log: Log) -> Flags:
    """The calendar alone does not give the assets' true ages."""
    histories, calendar = log.histories, log.calendar
    group, pace = histories.window_group, calendar.pace(histories)
    hours = calendar.window_to - calendar.window_from

    def mean(values: Floats) -> Floats:
        return ratio(group_sum(histories, values * hours), group_sum(histories, hours))

    at_end = histories.window_end + pace * (calendar.length[group] - calendar.window_to)
    spread = np.sqrt(mean((at_end - mean(at_end)[group]) ** 2))
    return spread > _LEAST_SPREAD * mean(pace) * calendar.length


def modelled_failures(log: Log, analysis: Analysis, periods: Periods, curves: Texts) -> Floats:
    """What each curve expects in each period, from the assets' own ages."""
    histories, calendar = log.histories, log.calendar
    expected = np.zeros((histories.group_count, PERIODS))
    edges = Grid(calendar.length, periods.period_hours, PERIODS).edges
    for name in _TRENDS:
        rows = np.flatnonzero((curves == name)[histories.window_group])
        if not len(rows):
            continue
        group, count = histories.window_group[rows], histories.window_count[rows]
        model = analysis.fits[name].estimate.take(group)
        for period, (age, later) in enumerate(pairwise(calendar.ages_at(histories, rows, edges))):
            gathered = np.where(later > age, model.hazard_over(age, later - age), 0)
            expected[:, period] += sum_by(group, count * gathered, len(expected))
    return expected
