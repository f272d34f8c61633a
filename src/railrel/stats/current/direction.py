"""Which way each group's failure rate last moved."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from railrel.stats.analysis import Analysis
from railrel.stats.current.changes import Changes
from railrel.stats.estimation.fit import Bounded
from railrel.stats.histories import Flags, Floats, Indices
from railrel.stats.model_choice.choice import Texts


@dataclass(frozen=True)
class LatestChange:
    """Each group's rates before and after; both 0 where it has no change."""

    before: Floats
    after: Floats

    @classmethod
    def of(cls, found: Iterable[Changes], group_count: int) -> "LatestChange":
        rates = np.zeros((2, group_count))
        for changes in found:
            both = np.array([changes.rate_before, changes.rate_after])
            rates[:, changes.group[changes.is_latest]] = both[:, changes.is_latest]
        return cls(*rates)

    @property
    def sign(self) -> Floats:
        return np.sign(self.after - self.before)

    def is_undone(self, now: Bounded) -> Flags:
        """The rate has gone back since, which may be too recent to be dated."""
        return np.where(
            self.sign > 0,
            (now.estimate <= self.before) | (now.upper < self.after),
            (now.estimate >= self.before) | (now.lower > self.after),
        )


def directions(latest: LatestChange, is_undone: Flags, trend: Indices, is_steady: Flags) -> Texts:
    """The latest change leads. Without one, a `trend` of 1 or -1 does."""
    sign = np.where(latest.sign != 0, latest.sign * ~is_undone, trend)
    cases = [sign > 0, sign < 0, is_steady & (latest.sign == 0)]
    return np.select(cases, ["worse", "better", "steady"], "unknown").astype(object)


def ageing_trend(analysis: Analysis, is_calendar_clock: Flags, level: Floats) -> Indices:
    """A trend on true ages goes on while the assets age. One on a calendar need not."""
    p_value = np.fmax(analysis.tests["laplace"].p_value, analysis.tests["lewis_robinson"].p_value)
    return analysis.trend * ~(is_calendar_clock | (p_value >= level))
