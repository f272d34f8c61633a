"""A log that falls almost silent at its end, as it does when an export is late.

Taken for a cure, one missing month would make the MTBF many times too good. So the silence counts
only once it has lasted long enough to be dated as a change.
"""

import numpy as np
from scipy import special

from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.periods import PERIODS, Periods
from railrel.stats.histories import Flags, Floats

_LONGEST = 6
_RECENT = 12
"""Both in periods."""
_LONGEST_YEARS = 0.25
_CHANCE = 0.001
_PARTLY_QUIET_CHANCE = 0.1
_SHARE_LEFT = 0.4


def quiet_end(periods: Periods, level: Floats) -> tuple[Flags, Flags]:
    """Each group's periods that are part of one, and whether the log had no such lull before.

    `level` is the rate since the latest change.
    """
    failures, exposure = periods.failures[:, ::-1], periods.exposure[:, ::-1]
    recent = ratio(failures[:, :_RECENT].sum(axis=1), exposure[:, :_RECENT].sum(axis=1), 0.0)
    expected = np.fmin(level, recent)[:, None] * exposure
    chance = _chance_if_quiet(failures.cumsum(axis=1), expected.cumsum(axis=1))[:, :_LONGEST]
    years = (periods.width / periods.year)[:, None] * np.arange(1, _LONGEST + 1)
    chance[:, 1:] = np.where(years[:, 1:] < _LONGEST_YEARS, chance[:, 1:], 1)
    count = np.where(chance.min(axis=1) < _CHANCE, chance.argmin(axis=1) + 1, 0)
    # The silence may have begun within the period before.
    chance_before = special.pdtr(failures, expected)[np.arange(len(count)), count]
    count += (count > 0) & (chance_before < _PARTLY_QUIET_CHANCE)
    is_quiet = np.arange(PERIODS) < count[:, None]
    earlier_lulls = (_chance_if_quiet(failures, expected) < _CHANCE) & ~is_quiet
    return is_quiet[:, ::-1], (count > 0) & ~earlier_lulls[:, : 2 * _RECENT].any(axis=1)


def _chance_if_quiet(failures: Floats, expected: Floats) -> Floats:
    return np.where(failures < _SHARE_LEFT * expected, special.pdtr(failures, expected), 1)
