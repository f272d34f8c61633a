"""Which way each group's failure rate last moved."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.stats.analysis import Analysis
from railrel.stats.current.changes import Changes
from railrel.stats.estimation.fit import Bounded
from railrel.stats.fleet.periods import Periods
from railrel.stats.histories import Flags, Floats, Indices

_CLEAR_FACTOR = 1.5
"""By which the rate now must leave its last level to count before a change can be dated."""
_YEAR_CHANCE = 0.025
_YEAR_FACTOR = 1.2


@dataclass(frozen=True)
class LastLevel:
    """Each group's rate before its latest change and since. Without one, both are the mean rate."""

    before: Floats
    since: Floats

    @classmethod
    def of(cls, found: Iterable[Changes], mean_rate: Floats) -> "LastLevel":
        rates = np.array([mean_rate, mean_rate])
        for changes in found:
            both = np.array([changes.rate_before, changes.rate_after])
            rates[:, changes.group[changes.is_latest]] = both[:, changes.is_latest]
        return cls(*rates)

    @property
    def sign(self) -> Floats:
        return np.nan_to_num(np.sign(self.since - self.before))

    def direction(self, now: Bounded, trend: Indices, is_steady: Flags) -> np.ndarray:
        """The latest change leads, or else `trend`, unless the tracked rate `now` has moved on.

        `now` is NaN where there is none. A false `better` does most harm, so it needs most.
        """
        is_higher, is_lower = now.lower > self.since, now.upper < self.since
        sign = np.where(self.sign != 0, self.sign, trend)
        has_risen_again = (self.sign < 0) & (now.estimate > np.sqrt(self.before * self.since))
        has_fallen_again = (self.sign > 0) & (now.estimate < self.before)
        cases = {
            "worse": (now.lower > _CLEAR_FACTOR * self.since)
            | ((sign > 0) & ~(is_lower | has_fallen_again)),
            "better": (sign < 0) & ~(is_higher | has_risen_again),
            "steady": is_steady & (sign == 0) & ~(is_higher | is_lower),
        }
        return np.select(list(cases.values()), list(cases), "unknown").astype(object)


def has_worse_year(periods: Periods) -> Flags:
    """Whether the last year had more failures than the year before, beyond Poisson chance."""
    years_ago = (1 - periods.middle) // periods.year[:, None]
    (failures, earlier_failures), (exposure, earlier_exposure) = (
        [(values * (years_ago == year)).sum(axis=1) for year in (0, 1)]
        for values in (periods.failures, periods.exposure)
    )
    share = exposure / (exposure + earlier_exposure)
    is_beyond_chance = special.betainc(failures, earlier_failures + 1, share) < _YEAR_CHANCE
    return is_beyond_chance & (
        failures / exposure > _YEAR_FACTOR * earlier_failures / earlier_exposure
    )


def ageing_trend(analysis: Analysis, is_calendar_clock: Flags, level: Floats) -> Indices:
    """A trend on true ages goes on while the assets age. One on a calendar need not."""
    p_value = np.fmax(analysis.tests["laplace"].p_value, analysis.tests["lewis_robinson"].p_value)
    is_doubtful = (p_value >= level) | (analysis.is_poor_fit & (analysis.trend < 0))
    return analysis.trend * ~(is_calendar_clock | is_doubtful)
