"""Histories with a known truth, for measuring error rates."""

from collections.abc import Callable
from math import gamma

import numpy as np
from numpy.typing import ArrayLike

from railrel.stats.histories import Floats, Histories

Process = Callable[[np.random.Generator, tuple[int, int]], Floats]
"""Draws the ages of the first failures of some assets: a row each, in rising order."""


def poisson(rate: ArrayLike = 1.0) -> Process:
    """A constant rate. Several rates are given to the assets in turn."""

    def draw(random: np.random.Generator, size: tuple[int, int]) -> Floats:
        return random.exponential(size=size).cumsum(axis=1) / np.resize(rate, (size[0], 1))

    return draw


def weibull_renewal(shape: float, mean: float = 1.0) -> Process:
    scale = mean / gamma(1 + 1 / shape)
    return lambda random, size: scale * random.weibull(shape, size).cumsum(axis=1)


def power_law(shape: float, scale: float = 1.0) -> Process:
    return lambda random, size: scale * poisson()(random, size) ** (1 / shape)


def simulate(
    process: Process,
    random: np.random.Generator,
    *,
    groups: int,
    assets: int,
    end: float,
    start: float = 0.0,
    is_calendar_clock: bool = False,
) -> Histories:
    """Repairable groups whose assets are all observed from age `start` to age `end`.

    On a calendar clock the log counts time from `start` and does not know the assets' ages.
    """
    count = groups * assets
    ages = process(random, (count, 32))
    while ages[:, -1].min() <= end:
        ages = process(random, (count, 2 * ages.shape[1]))
    is_seen = (ages > start) & (ages <= end)
    origin = start if is_calendar_clock else 0.0
    return Histories(
        is_repairable=np.ones(groups, dtype=bool),
        is_calendar_clock=np.full(groups, is_calendar_clock),
        resolution=np.zeros(groups),
        window_group=np.repeat(np.arange(groups), assets),
        window_asset=np.arange(count),
        window_start=np.full(count, float(start - origin)),
        window_end=np.full(count, float(end - origin)),
        window_count=np.ones(count),
        window_starts_new=np.full(count, start == 0 and not is_calendar_clock),
        window_ends_at_failure=np.zeros(count, dtype=bool),
        failure_window=np.nonzero(is_seen)[0],
        failure_age=ages[is_seen] - origin,
        unassigned_group=np.zeros(0, dtype=np.int64),
        unassigned_age=np.zeros(0),
    )


def life_tables(
    lifetime: ArrayLike, is_failure: ArrayLike = True, count: ArrayLike = 1, entry: ArrayLike = 0
) -> Histories:
    """A life table for each row of `lifetime`. The other arguments broadcast to it."""
    ends = np.atleast_2d(np.asarray(lifetime, dtype=float))
    groups, units = ends.shape
    failed, counts, starts = (
        np.broadcast_to(values, ends.shape).ravel() for values in (is_failure, count, entry)
    )
    return Histories(
        is_repairable=np.zeros(groups, dtype=bool),
        is_calendar_clock=np.zeros(groups, dtype=bool),
        resolution=np.zeros(groups),
        window_group=np.repeat(np.arange(groups), units),
        window_asset=np.arange(ends.size),
        window_start=starts.astype(float),
        window_end=ends.ravel(),
        window_count=counts.astype(float),
        window_starts_new=starts == 0,
        window_ends_at_failure=failed.astype(bool),
        failure_window=np.flatnonzero(failed),
        failure_age=ends.ravel()[np.flatnonzero(failed)],
        unassigned_group=np.zeros(0, dtype=np.int64),
        unassigned_age=np.zeros(0),
    )
