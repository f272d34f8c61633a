"""Each group's current rate, its direction and its changes."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from railrel.families import names_where
from railrel.families.base import LifeDistribution
from railrel.stats.analysis import Analysis
from railrel.stats.batches import put
from railrel.stats.current.changes import SHORTEST, Changes, find_changes
from railrel.stats.current.mixed_ages import has_mixed_ages, modelled_failures
from railrel.stats.current.mixture import RateMixture
from railrel.stats.current.months import MONTH_HOURS, Months
from railrel.stats.current.tracking import rate_at_end, rescaled
from railrel.stats.current.undated import on_one_clock
from railrel.stats.estimation.fit import Bounded, nan_marks_missing
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import Periods, count_periods
from railrel.stats.fleet.seasons import Seasons, find_seasons
from railrel.stats.histories import Flags, Floats, Indices
from railrel.stats.model_choice.choice import Texts
from railrel.stats.options import Options

_CLEAR_WEAR = 0.7
"""The squared coefficient of variation of the gaps is at most this: a Weibull shape of 1.2."""
_PERIODS_AS_A_MONTH = 1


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
    is_dated = ~np.isnan(log.calendar.length)
    log = on_one_clock(log)
    histories, calendar = log.histories, log.calendar
    periods = count_periods(histories, calendar, histories.window_end, calendar.length)
    is_testable = histories.is_repairable & (analysis.failures >= options.minimum_failures)
    is_testable &= analysis.exposure > 0
    is_followed = is_testable & (periods.failures.sum(axis=1) > 0)
    seasons = find_seasons(periods)
    factors = seasons.mean_factor(periods.middle, periods.width[:, None])

    monthly = _monthly_changes(months, seasons, calendar.length, is_followed)
    has_months = ((months.exposure > 0) * _shares(months)).sum(axis=1) >= 2 * SHORTEST
    by_period = periods.exposure * factors * (is_followed & ~has_months)[:, None]
    changes = monthly, find_changes(periods.failures, by_period, np.ones_like(by_period))
    change, before, after = _latest(changes, len(is_dated))

    is_set_by_user = (analysis.decision == "forced") | analysis.uses_prior
    is_tracked = is_followed & ~is_set_by_user & ~(_shows_wear(analysis) & (change == 0))
    mixture = _track(log, analysis, periods, factors, is_tracked, is_dated)
    tail = (1 - options.confidence) / 2
    tracked = Bounded(*(mixture.quantile(share) for share in (0.5, tail, 1 - tail)))
    rate = put(analysis.failure_rate, np.flatnonzero(is_tracked), tracked)

    # A change stands unless the rate has since gone back, which may be too recent to be dated.
    is_undone = is_tracked & np.where(
        change > 0,
        (rate.estimate <= before) | (rate.upper < after),
        (rate.estimate >= before) | (rate.lower > after),
    )
    sign = np.where(change != 0, change * ~is_undone, _clear_trend(analysis, rate, options))
    is_steady = is_testable & (change == 0) & (analysis.trend == 0)
    direction = np.select(
        [is_testable & (sign > 0), is_testable & (sign < 0), is_steady],
        ["worse", "better", "steady"],
        "unknown",
    )
    return Current(rate, is_tracked, mixture, direction.astype(object), monthly)


def _shares(months: Months) -> Floats:
    return (months.hour_to - months.hour_from) / MONTH_HOURS


def _monthly_changes(months: Months, seasons: Seasons, length: Floats, groups: Flags) -> Changes:
    first, last = (
        np.nan_to_num(hours / length[:, None]) for hours in (months.hour_from, months.hour_to)
    )
    exposure = months.exposure * seasons.mean_factor((first + last) / 2, last - first)
    return find_changes(months.failures, exposure * groups[:, None], _shares(months))


def _latest(found: tuple[Changes, ...], group_count: int) -> Floats:
    """The sign of each group's last change, or 0, and the rates before and after it."""
    latest = np.zeros((3, group_count))
    for changes in found:
        before, after = changes.rate_before, changes.rate_after
        figures = np.array([np.sign(after - before), before, after])
        latest[:, changes.group[changes.is_latest]] = figures[:, changes.is_latest]
    return latest


def _shows_wear(analysis: Analysis) -> Flags:
    """Regular gaps fix the rate better than any count can."""
    shows_wear = np.zeros(len(analysis.model), dtype=bool)
    for name in names_where(is_process=False, has_constant_rate=False):
        life = analysis.fits[name].estimate
        if isinstance(life, LifeDistribution):
            shows_wear |= (analysis.model == name) & (life.mean_and_variation()[1] <= _CLEAR_WEAR)
    return shows_wear


def _track(
    log: Log, analysis: Analysis, periods: Periods, factors: Floats, groups: Flags, is_dated: Flags
) -> RateMixture:
    """A fleet of mixed ages is followed as a multiple of what its trend expects."""
    model = analysis.failure_rate
    is_mixed = groups & is_dated & has_mixed_ages(log, analysis) & (model.estimate > 0)
    expected = modelled_failures(log, analysis, periods, is_mixed)
    exposure = np.where(is_mixed[:, None], expected, periods.exposure) * factors
    # The filter finds the doubt about the trend's level, but not that about its shape.
    deviation = np.log(model.upper / model.lower) / (2 * special.ndtri((1 + log.confidence) / 2))
    doubt = np.nan_to_num(deviation**2 - analysis.dispersion / analysis.failures, posinf=0).clip(0)
    rows = np.flatnonzero(groups)
    mixture = rate_at_end(replace(periods, exposure=exposure).where(rows))
    return rescaled(mixture, np.where(is_mixed, model.estimate, 1)[rows], (is_mixed * doubt)[rows])


def _clear_trend(analysis: Analysis, rate: Bounded, options: Options) -> Indices:
    """A trend too gentle for a change to be dated, if the rate now bears it out.

    It is a second chance of a false alarm, so it is held to a stricter level.
    """
    p_value = np.fmax(analysis.tests["laplace"].p_value, analysis.tests["lewis_robinson"].p_value)
    return analysis.trend * (p_value < options.misfit_level)
