"""A dated log on the calendar: where its windows lie, and its counts in equal periods."""

from dataclasses import dataclass, fields

import numpy as np

from railrel.stats.fleet.arrays import ratio, sum_by
from railrel.stats.histories import Floats, Histories, Indices

PERIODS = 48
_FAILURES_AT_ONCE = 50_000
_DAY = 24.0
_YEAR = 365.25 * _DAY
SHORTEST_LOG = 14 * _DAY
"""In hours. A shorter one is not cut into whole days."""


@dataclass(frozen=True)
class Calendar:
    """Hours since each group's observation began. NaN for groups that are not dated."""

    length: Floats
    """Per group."""
    window_from: Floats
    window_to: Floats
    unassigned_at: Floats

    def age_at(self, histories: Histories, hour: Floats) -> Floats:
        """Each window's age at its group's `hour`, held within the window."""
        elapsed = hour[histories.window_group] - self.window_from
        length = self.window_to - self.window_from
        age = histories.window_start + elapsed * self.pace(histories)
        return np.where(elapsed >= length, histories.window_end, age).clip(histories.window_start)

    def pace(self, histories: Histories) -> Floats:
        """Age gathered in an hour. An asset is taken to age evenly within a window."""
        aged = histories.window_end - histories.window_start
        return ratio(aged, self.window_to - self.window_from, 0.0)


@dataclass(frozen=True)
class Periods:
    """One row a group and one column a period. Time runs from 0 to 1 over the group's log."""

    failures: Floats
    exposure: Floats
    middle: Floats
    width: Floats
    """Per group."""
    year: Floats

    def where(self, groups: Indices) -> "Periods":
        return Periods(*(getattr(self, field.name)[groups] for field in fields(self)))


def count_periods(
    histories: Histories, calendar: Calendar, window_cut: Floats, until: Floats, days: int = 1
) -> Periods:
    """Failures and exposure up to each group's hour `until`, at which windows are `window_cut` old.

    Periods are multiples of `days` where the log is long enough, lest some hold more rush hours,
    or more dates of a date-only log, than others. They end at `until`, so the first may be empty.
    """
    until = np.where(until > 0, until, 1.0)
    width = until / PERIODS
    width = np.where(until >= SHORTEST_LOG, np.ceil(width / (days * _DAY)) * days * _DAY, width)
    origin = until - PERIODS * width
    group = histories.window_group
    cells = histories.group_count * PERIODS

    def period_at(hour: Floats, of: Indices) -> Floats:
        return np.nan_to_num((hour - origin[of]) / width[of]).clip(0, PERIODS)

    opens, closes = period_at(calendar.window_from, group), period_at(calendar.window_to, group)
    observed = np.nan_to_num(window_cut - histories.window_start)
    failures = _count_failures(histories, opens, closes, window_cut)
    other = histories.unassigned_group
    place = period_at(calendar.unassigned_at, other).clip(max=PERIODS - 1).astype(np.int64)
    failures += sum_by(other * PERIODS + place, calendar.unassigned_at <= until[other], cells)

    per_period = ratio(observed * histories.window_count, closes - opens, 0.0)
    exposure = _from_here_on(group, opens, per_period, histories.group_count)
    exposure -= _from_here_on(group, closes, per_period, histories.group_count)
    exposure[exposure < 1e-12 * exposure.sum(axis=1, keepdims=True)] = 0
    edges = ((origin[:, None] + width[:, None] * np.arange(PERIODS + 1)) / until[:, None]).clip(0)
    failures = failures.reshape(-1, PERIODS) * (exposure > 0)
    middle = (edges[:, 1:] + edges[:, :-1]) / 2
    return Periods(failures, exposure, middle, width / until, _YEAR / until)


def _count_failures(histories: Histories, opens: Floats, closes: Floats, cut: Floats) -> Floats:
    """Of known assets, in each group's periods; a window's ages run from `opens` to `closes`."""
    start = histories.window_start
    cut = np.where(cut > start, cut, -np.inf)
    # The small margins keep a failure at the very edge of its window in a period with exposure.
    pace = ratio((closes - opens - 2e-9).clip(0), cut - start, 0.0)
    first = np.minimum(opens + 1e-9, PERIODS - 1e-9)
    offset = histories.window_group * PERIODS
    counts = np.zeros(histories.group_count * PERIODS)
    for row in range(0, len(histories.failure_age), _FAILURES_AT_ONCE):
        rows = slice(row, row + _FAILURES_AT_ONCE)
        window, age = histories.failure_window[rows], histories.failure_age[rows]
        cell = (first[window] + (age - start[window]) * pace[window]).astype(np.int64)
        counts += sum_by((cell + offset[window])[age <= cut[window]], None, len(counts))
    return counts


def _from_here_on(group: Indices, place: Floats, per_period: Floats, group_count: int) -> Floats:
    """Each period's exposure, if every window ran from `place` to the end of the log."""
    period = place.astype(np.int64)
    cell, shape = group * (PERIODS + 1) + period, (group_count, PERIODS + 1)
    whole = sum_by(cell, per_period, shape[0] * shape[1]).reshape(shape).cumsum(axis=1)
    missed = sum_by(cell, per_period * (place - period), shape[0] * shape[1]).reshape(shape)
    return (whole - missed)[:, :PERIODS]
