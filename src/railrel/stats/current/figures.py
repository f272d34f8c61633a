"""Each group's current rate, its direction and its changes."""

from dataclasses import dataclass, replace

import numpy as np

from railrel.stats.analysis import Analysis
from railrel.stats.batches import blanked, put
from railrel.stats.current.changes import Changes
from railrel.stats.current.direction import LastLevel, ageing_trend, has_worse_year
from railrel.stats.current.levels import find_levels
from railrel.stats.current.mixed_ages import age_curves, modelled_failures, modelled_rate
from railrel.stats.current.mixture import RateMixture
from railrel.stats.current.months import Months
from railrel.stats.current.quiet_end import quiet_end
from railrel.stats.current.tracking import rate_at_end, rescaled
from railrel.stats.current.undated import on_one_clock
from railrel.stats.current.wear import has_left_its_pace, variation_under_wear
from railrel.stats.estimation.fit import Bounded, nan_marks_missing
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import SHORTEST_LOG, YEAR, Periods
from railrel.stats.histories import Flags, Floats
from railrel.stats.model_choice.choice import Texts
from railrel.stats.options import Options

_CURED_WITHIN = 0.75 * YEAR
"""A fall that is so recent may be the end of what made the last year worse."""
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
    days_since_storm: Floats
    """NaN without one. Its failures are spread over the log."""


@nan_marks_missing
def current_rates(log: Log, months: Months, analysis: Analysis, options: Options) -> Current:
    is_brief = log.calendar.length < SHORTEST_LOG
    log = on_one_clock(log)
    histories = log.histories
    is_testable = histories.is_repairable & (analysis.failures >= options.minimum_failures)
    is_testable &= analysis.exposure > 0
    levels = find_levels(log, months, is_testable)
    periods, seasonal, is_followed = levels.periods, levels.seasonal, levels.is_followed
    even = replace(periods, exposure=periods.exposure * seasonal)
    level = LastLevel.of(levels.changes, even.failures.sum(axis=1) / even.exposure.sum(axis=1))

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
    has_fallen_since = (direction == "better") & (levels.hours_since_change < _CURED_WITHIN)
    direction[(direction != "worse") & has_worse_year(even) & ~has_fallen_since] = "unknown"
    has_seasons = is_tracked & (np.abs(levels.seasons.wave) >= _NOTABLE_SEASONS)
    storm = np.where(is_tracked, levels.days_since_storm, np.nan)
    return Current(
        rate, is_tracked, mixture, direction, levels.changes[0], has_quiet_end, has_seasons, storm
    )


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
