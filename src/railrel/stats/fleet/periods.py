"""A dated log on the calendar: where its windows lie, and its counts in equal periods."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np

from railrel.stats.fleet.arrays import ratio, sum_by
from railrel.stats.fleet.courses import Courses
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.segments import is_first

PERIODS = 48
_FAILURES_AT_ONCE = 50_000
DAY = 24.0
YEAR = 365.25 * DAY
SHORTEST_LOG = 14 * DAY
"""In hours. A shorter one is not cut into whole days."""


@dataclass(frozen=True)
class Calendar:
    """Hours since each group's observation began. NaN for groups that are not dated."""

    length: Floats
    """Per group."""
    window_from: Floats
    window_to: Floats
    unassigned_at: Floats
    courses: Courses | None = None
    """None if every asset ages evenly within its windows."""

    @property
    def uneven_windows(self) -> Indices:
        return np.flatnonzero(self.courses.row >= 0 if self.courses else [])

    def age_at(self, histories: Histories, hour: Floats) -> Floats:
        """Each window's age at its group's `hour`, held within the window."""
        return next(self.ages_at(histories, np.arange(len(self.window_from)), hour[:, None]))

    def ages_at(self, histories: Histories, windows: Indices, hours: Floats) -> Iterator[Floats]:
        """The same for some windows, at each column of `hours` in turn."""
        places: Indices | slice = slice(None)
        if self.courses:
            # Components have their subsystem's windows, and mostly its hours: work those out once.
            row = self.courses.row[windows]
            same_hours = np.unique(hours, axis=0, return_inverse=True)[1]
            key = same_hours[histories.window_group[windows]] * len(self.courses.ages) + row
            key = np.where(row >= 0, key, -1 - windows)
            _, firsts, places = np.unique(key, return_index=True, return_inverse=True)
            windows = windows[firsts]
        start, end = histories.window_start[windows], histories.window_end[windows]
        group, opens = histories.window_group[windows], self.window_from[windows]
        length, pace = self.window_to[windows] - opens, self.pace(histories)[windows]
        rows = np.flatnonzero(self.courses.row[windows] >= 0 if self.courses else [])
        for hour in hours.T:
            elapsed = hour[group] - opens
            age = start + elapsed * pace
            if self.courses:
                time = ratio(elapsed[rows], length[rows], 1.0).clip(0, 1)
                share = self.courses.age_at(windows[rows], time)
                age[rows] = start[rows] + (end - start)[rows] * share
            yield np.where(elapsed >= length, end, age).clip(start)[places]

    def pace(self, histories: Histories) -> Floats:
        """Age gathered in an hour, as the mean over each window."""
        aged = histories.window_end - histories.window_start
        return ratio(aged, self.window_to - self.window_from, 0.0)


@dataclass(frozen=True)
class Grid:
    """For each group, equal steps of `width` hours that end at its hour `until`."""

    until: Floats
    width: Floats
    steps: int

    @property
    def edges(self) -> Floats:
        return self.until[:, None] - self.width[:, None] * np.arange(self.steps, -1, -1)

    def place(self, hour: Floats, group: Indices) -> Floats:
        """In steps. It is negative before the first, and held at the end of the last."""
        origin = self.until - self.steps * self.width
        return np.nan_to_num((hour - origin[group]) / self.width[group]).clip(max=self.steps)

    def count(self, group: Indices, place: Floats, is_counted: Flags) -> Floats:
        cell = (group * self.steps + place.astype(np.int64))[is_counted & (place > -1e-9)]
        return sum_by(cell, None, len(self.until) * self.steps).reshape(-1, self.steps)


@dataclass(frozen=True)
class Periods:
    """One row a group and one column a period. Time runs from 0 to 1 over the part counted."""

    failures: Floats
    exposure: Floats
    middle: Floats
    width: Floats
    """Per group."""
    year: Floats

    @property
    def hours(self) -> Floats:
        """Of the part counted."""
        return YEAR / self.year

    @property
    def period_hours(self) -> Floats:
        return self.width * self.hours

    def where(self, groups: Indices) -> "Periods":
        return Periods(*(getattr(self, field.name)[groups] for field in fields(self)))


def count_periods(
    histories: Histories,
    calendar: Calendar,
    window_cut: Floats,
    until: Floats,
    days: int = 1,
    longest: Floats | float = np.inf,
) -> Periods:
    """Failures and exposure up to each group's hour `until`, at which windows are `window_cut` old.

    Periods are multiples of `days` where the log is long enough, lest some hold more rush hours,
    or more dates of a date-only log, than others. They end at `until`, so the first may be empty.
    None is over `longest` hours; the start of a log that would need more is left out.
    """
    until = np.where(until > 0, until, 1.0)
    width = until / PERIODS
    width = np.where(until >= SHORTEST_LOG, np.ceil(width / (days * DAY)) * days * DAY, width)
    width = np.minimum(width, longest)
    span = np.minimum(until, PERIODS * width)
    grid = Grid(until, width, PERIODS)
    exposure = _count_exposure(histories, calendar, window_cut, grid)
    exposure[exposure < 1e-12 * exposure.sum(axis=1, keepdims=True)] = 0
    failures = count_failures(histories, calendar, window_cut, grid) * (exposure > 0)
    edges = (span - PERIODS * width)[:, None] + width[:, None] * np.arange(PERIODS + 1)
    edges = (edges / span[:, None]).clip(0)
    middle = (edges[:, 1:] + edges[:, :-1]) / 2
    return Periods(failures, exposure, middle, width / span, YEAR / span)


def count_failures(histories: Histories, calendar: Calendar, cut: Floats, grid: Grid) -> Floats:
    """One row a group and one column a step of the grid, at whose end the windows are `cut` old."""
    # Most windows of a component hold no failure.
    is_next = is_first(histories.failure_window)
    failed, places = histories.failure_window[is_next], is_next.cumsum() - 1
    start, end = histories.window_start[failed], histories.window_end[failed]
    group = histories.window_group[failed]
    opens = grid.place(calendar.window_from[failed], group)
    closes = grid.place(calendar.window_to[failed], group)
    whole = (calendar.window_to[failed] - calendar.window_from[failed]) / grid.width[group]
    cut = np.where(cut[failed] > start, cut[failed], -np.inf)
    # The small margins keep a failure at the very edge of its window in a period with exposure.
    pace = ratio((closes - opens - 2e-9).clip(0), cut - start, 0.0)
    first = np.minimum(opens + 1e-9, grid.steps - 1e-9)
    other = histories.unassigned_group
    place = grid.place(calendar.unassigned_at, other).clip(max=grid.steps - 1)
    counts = grid.count(other, place, calendar.unassigned_at <= grid.until[other])
    for row in range(0, len(places), _FAILURES_AT_ONCE):
        rows = slice(row, row + _FAILURES_AT_ONCE)
        window, age = places[rows], histories.failure_age[rows]
        place = first[window] + (age - start[window]) * pace[window]
        if calendar.courses:
            is_uneven = calendar.courses.row[failed[window]] >= 0
            own = window[is_uneven]
            share = (age[is_uneven] - start[own]) / (end[own] - start[own])
            steps = calendar.courses.time_at(failed[own], share) * whole[own]
            place[is_uneven] = np.minimum(first[own] + steps, closes[own] - 1e-9)
        counts += grid.count(group[window], place, age <= cut[window])
    return counts


def _count_exposure(histories: Histories, calendar: Calendar, cut: Floats, grid: Grid) -> Floats:
    groups, uneven = histories.group_count, calendar.uneven_windows
    observed = (cut - histories.window_start) * histories.window_count
    observed[uneven] = 0
    # Most of a fleet is observed over the same days.
    hours = calendar.window_from, calendar.window_to
    firsts = np.flatnonzero(is_first(histories.window_group, *hours))
    group = histories.window_group[firsts]
    opens, closes = (grid.place(hour[firsts], group) for hour in hours)
    per_period = ratio(np.nan_to_num(np.add.reduceat(observed, firsts)), closes - opens, 0.0)
    exposure = _from_here_on(group, opens.clip(0), per_period, groups)
    exposure -= _from_here_on(group, closes.clip(0), per_period, groups)
    if len(uneven):
        group, count = histories.window_group[uneven], histories.window_count[uneven]
        ages = calendar.ages_at(histories, uneven, grid.edges)
        for period, (before, after) in enumerate(pairwise(ages)):
            exposure[:, period] += sum_by(group, (after - before) * count, groups)
    return exposure


def _from_here_on(group: Indices, place: Floats, per_period: Floats, group_count: int) -> Floats:
    """Each period's exposure, if every window ran from `place` to the end of the log."""
    period = place.astype(np.int64)
    cell, shape = group * (PERIODS + 1) + period, (group_count, PERIODS + 1)
    whole = sum_by(cell, per_period, shape[0] * shape[1]).reshape(shape).cumsum(axis=1)
    missed = sum_by(cell, per_period * (place - period), shape[0] * shape[1]).reshape(shape)
    return (whole - missed)[:, :PERIODS]
