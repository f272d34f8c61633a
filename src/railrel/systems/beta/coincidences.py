"""How often a member's failure is accompanied by another member's, and how often by chance.

Chance is measured, not assumed: each failure is moved by whole weeks, up to four times either way,
and its company is counted again. That keeps the hour of the day, the day of the week, the season
and any trend, all of which make independent members fail together more often than their mean
rates suggest.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

HOURS_A_DAY = 24
SHIFTS = (-4, -3, -2, -1, 1, 2, 3, 4)

# Whole seconds, so that "exactly one window apart" does not depend on rounding.
_HOUR = 3600
_DAY = HOURS_A_DAY * _HOUR
_WEEK = 7 * _DAY


@dataclass(frozen=True)
class GroupLog:
    """Failures and observation windows of a group, in hours on the local clock from a midnight."""

    failure_member: Indices
    failure_hour: Floats
    has_time_of_day: NDArray[np.bool_]
    window_member: Indices
    window_start: Floats
    window_end: Floats


@dataclass(frozen=True)
class Coincidences:
    """One entry for each failure that can be compared with chance."""

    others: Floats
    """The other members under observation."""
    accompanied: Floats
    """How many of them failed within the window."""
    by_chance: Floats
    """The mean of `accompanied` over the shifted times."""
    shifted_deviation: Floats
    """Shifts by failures: what each shift found beyond `by_chance`."""
    shift_count: Indices
    """How many shifted times lay under observation."""
    period: Indices
    """The week, or the longer stretch that one shift spans, numbered from 0."""
    burst_size: float
    """1 plus the member's own further failures within the window, beyond chance."""


def count_coincidences(log: GroupLog, window_hours: float) -> Coincidences:
    # Sorted, so that sums do not depend on the order of the rows; searches are also faster.
    order = np.lexsort((log.has_time_of_day, log.failure_member, log.failure_hour))
    member, is_timed = log.failure_member[order], log.has_time_of_day[order]
    time = _seconds(log.failure_hour[order])
    time = np.where(is_timed, time, time // _DAY * _DAY + _DAY // 2)
    window = round(window_hours * _HOUR)
    step = (2 * (window + _DAY) // _WEEK + 1) * _WEEK
    company = _CoincidenceWindow(log, member, time, is_timed, window)

    others, accompanied, own = company.count(0)
    shifted = np.array([company.count(shift * step) for shift in SHIFTS])
    shifted_others, shifted_accompanied, shifted_own = shifted.transpose(1, 0, 2)
    shift_count = np.count_nonzero(shifted_others, axis=0)
    kept = (others > 0) & (shift_count > 0)
    chance = shifted_accompanied.sum(axis=0) / np.maximum(shifted_others.sum(axis=0), 1)
    own_by_chance = (shifted_own * (shifted_others > 0)).sum(axis=0) / np.maximum(shift_count, 1)
    own_excess = (own - 1 - own_by_chance)[kept]
    return Coincidences(
        others[kept],
        accompanied[kept],
        (chance * others)[kept],
        (shifted_accompanied - chance * shifted_others)[:, kept],
        shift_count[kept],
        np.unique(time[kept] // step, return_inverse=True)[1],
        1 + max(float(own_excess.mean()), 0) if kept.any() else 1.0,
    )


def _seconds(hours: Floats) -> Indices:
    return np.rint(hours * _HOUR).astype(np.int64)


def _on_own_line(member: Indices, time: Indices) -> Indices:
    """Times offset by member, so that one sorted array can be searched for every member."""
    return member * 2**40 + time


class _ObservedPeriods:
    """Closed intervals of several members, to count the members that cover a time."""

    def __init__(self, member: Indices, start: Indices, end: Indices) -> None:
        order = np.lexsort((start, member))
        offset = _on_own_line(member[order], np.zeros_like(start))
        start, reach = start[order] + offset, np.maximum.accumulate(end[order] + offset)
        is_first = np.ones(len(start), dtype=bool)
        is_first[1:] = start[1:] > reach[:-1]
        is_last = np.roll(is_first, -1)
        self._own = start[is_first], reach[is_last]
        self._all = np.sort((start - offset)[is_first]), np.sort((reach - offset)[is_last])

    def others(self, member: Indices, time: Indices) -> Indices:
        return _covering(*self._all, time) - _covering(*self._own, _on_own_line(member, time))


def _covering(starts: Indices, ends: Indices, time: Indices) -> Indices:
    return np.searchsorted(starts, time, "right") - np.searchsorted(ends, time, "left")


class _CoincidenceWindow:
    """Two failures coincide if within the window, or by their dates if either has no time."""

    def __init__(
        self,
        log: GroupLog,
        member: Indices,
        time: Indices,
        is_timed: NDArray[np.bool_],
        window: int,
    ) -> None:
        self.member, self.time, self.is_timed = member, time, is_timed
        midnight, days = time // _DAY * _DAY, window // _DAY * _DAY
        by_date = midnight - days, midnight + days + _DAY - 1
        self.reach = (
            np.where(is_timed, time - window, by_date[0]),
            np.where(is_timed, time + window, by_date[1]),
        )
        self.near = _ObservedPeriods(member, *self.reach)
        self.near_by_date = self.near if not is_timed.any() else _ObservedPeriods(member, *by_date)
        self.observed = _ObservedPeriods(
            log.window_member, _seconds(log.window_start), _seconds(log.window_end)
        )
        self.own_times = np.sort(_on_own_line(member, time))

    def count(self, shift: int) -> Floats:
        """Rows: other members observed, those of them that failed, and own failures."""
        time = self.time + shift
        others = self.observed.others(self.member, time)
        failed = np.empty_like(others)
        for cover, chosen in ((self.near, self.is_timed), (self.near_by_date, ~self.is_timed)):
            failed[chosen] = cover.others(self.member[chosen], time[chosen])
        first, last = (_on_own_line(self.member, edge + shift) for edge in self.reach)
        own = np.searchsorted(self.own_times, last, "right") - np.searchsorted(
            self.own_times, first, "left"
        )
        return np.array([others, np.minimum(failed, others), own], dtype=np.float64)
