"""Many like groups drawn from one process, for measuring error rates.

A process draws the ages of the first failures of some assets: a row each, in rising order.
"""

from math import gamma

import numpy as np

from benchmarks.simulated_fleets import histories_of, life_table


def poisson(rate=1.0):
    """A constant rate. Several rates are given to the assets in turn."""

    def draw(random, size):
        return random.exponential(size=size).cumsum(axis=1) / np.resize(rate, (size[0], 1))

    return draw


def weibull_renewal(shape, mean=1.0):
    scale = mean / gamma(1 + 1 / shape)
    return lambda random, size: scale * random.weibull(shape, size).cumsum(axis=1)


def power_law(shape, scale=1.0):
    return lambda random, size: scale * poisson()(random, size) ** (1 / shape)


def simulate(process, random, *, groups, assets, end, start=0.0, calendar=False):
    """Repairable groups whose assets are all observed from age `start` to age `end`.

    On a calendar clock the log counts time from `start` and does not know the assets' ages.
    """
    count = groups * assets
    ages = process(random, (count, 32))
    while ages[:, -1].min() <= end:
        ages = process(random, (count, 2 * ages.shape[1]))
    is_seen = (ages > start) & (ages <= end)
    origin = start if calendar else 0.0
    return histories_of(
        np.arange(count) // assets,
        start - origin,
        end - origin,
        np.nonzero(is_seen)[0],
        ages[is_seen] - origin,
        calendar=calendar,
    )


def simulate_to_failure(process, random, *, groups, assets, failures):
    """Each asset is observed from new to its last failure."""
    count = groups * assets
    ages = process(random, (count, failures))
    return histories_of(
        np.arange(count) // assets,
        0,
        ages[:, -1],
        np.repeat(np.arange(count), failures),
        ages.ravel(),
        window_ends_at_failure=np.ones(count, bool),
    )


def life_tables(lifetime, is_failure=True, count=1, entry=0):
    """A life table for each row of `lifetime`. The other arguments broadcast to it."""
    ends = np.atleast_2d(np.asarray(lifetime, dtype=float))
    group = np.arange(len(ends))[:, None]
    columns = np.broadcast_arrays(group, ends, is_failure, count, entry)
    return life_table(*(column.ravel() for column in columns))
