"""The yearly cycle of a log whose level may also have changed."""

from dataclasses import replace

import numpy as np
from scipy import special

from railrel.stats.batches import pick, put
from railrel.stats.current.changes import THRESHOLD, find_changes
from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.periods import PERIODS, YEAR, Periods
from railrel.stats.fleet.seasons import Seasons, find_seasons
from railrel.stats.histories import Floats

_FEWEST_BUSY_YEARS = 1.5


def seasons_between_changes(periods: Periods) -> Seasons:
    """A large step, left in, looks like a turn of a cycle, and one bad spell like a whole one.

    But two steps might be the cycle, so the second is allowed only if it fits clearly better.
    """
    seasons, deviance = _after_steps(periods, 1)
    rows = np.flatnonzero(seasons.wave)
    if not len(rows):
        return seasons
    other, other_deviance = _after_steps(periods.where(rows), 2)
    dispersion = np.maximum(other_deviance / PERIODS, 1)
    is_better = np.flatnonzero(deviance[rows] - other_deviance > THRESHOLD * dispersion)
    return put(seasons, rows[is_better], pick(other, is_better))


def seasonal_factors(seasons: Seasons, hours_ago: Floats, hours: Floats) -> Floats:
    """Over stretches of so many `hours`, whose middles lie `hours_ago` before the log's end."""
    span = (YEAR / seasons.year)[:, None]
    return seasons.mean_factor(1 - hours_ago / span, hours / span)


def _after_steps(periods: Periods, most: int) -> tuple[Seasons, Floats]:
    """The cycle, and the deviance that it and the steps leave."""
    failures, exposure = periods.failures, periods.exposure
    changes = find_changes(failures, exposure, np.ones_like(exposure), most)
    due = exposure * changes.levels(exposure.shape)
    seasons = find_seasons(replace(periods, exposure=due))
    # A cycle must repeat, so the failures must not all lie in one year.
    years = due.sum(axis=1) ** 2 / (due**2).sum(axis=1) * periods.width / periods.year
    seasons = replace(seasons, wave=seasons.wave * (years > _FEWEST_BUSY_YEARS))
    due = due * seasons.mean_factor(periods.middle, periods.width[:, None])
    due *= ratio(failures.sum(axis=1), due.sum(axis=1), 0.0)[:, None]
    return seasons, 2 * special.xlogy(failures, ratio(failures, due, 1.0)).sum(axis=1)
