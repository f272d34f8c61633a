"""Simulated fleets with a known truth, for the fleet benchmarks and tests."""

import numpy as np

from railrel.stats.fleet.periods import Calendar
from railrel.stats.histories import Histories


def histories_of(
    group, start, end, failure_window, failure_age, *, calendar=False, asset=None, **given
):
    """Histories from one entry a window. Failures may come in any order."""
    group, failure_window = np.asarray(group, int), np.asarray(failure_window, int)
    failure_age = np.asarray(failure_age, float)
    start, end = (np.broadcast_to(ages, group.shape).astype(float) for ages in (start, end))
    order = np.lexsort((failure_age, failure_window))
    group_count = group.max() + 1
    fields = {
        "is_repairable": np.ones(group_count, bool),
        "is_calendar_clock": np.full(group_count, calendar),
        "resolution": np.zeros(group_count),
        "window_group": group,
        "window_asset": np.arange(len(group)) if asset is None else np.asarray(asset),
        "window_start": start,
        "window_end": end,
        "window_count": np.ones(len(group)),
        "window_starts_new": (start == 0) & (not calendar),
        "window_ends_at_failure": np.zeros(len(group), bool),
        "window_ends_early": np.zeros(len(group), bool),
        "window_usage": np.ones(len(group)),
        "failure_window": failure_window[order],
        "failure_age": failure_age[order],
        "unassigned_group": np.zeros(0, int),
        "unassigned_age": np.zeros(0),
    }
    return Histories(**fields | {name: np.asarray(value) for name, value in given.items()})


def life_table(group, lifetime, is_failure, count=1.0, entry=0.0):
    group, lifetime = np.asarray(group, int), np.asarray(lifetime, float)
    failed = np.flatnonzero(is_failure)
    return histories_of(
        group,
        entry,
        lifetime,
        failed,
        lifetime[failed],
        is_repairable=np.zeros(group.max() + 1, bool),
        window_count=np.broadcast_to(count, group.shape).astype(float),
        window_ends_at_failure=np.asarray(is_failure, bool),
    )


def virtual_age_failures(generator, scale, end, shape, repair=0.0, start=0.0):
    """The asset and age of each failure in (start, end] under Kijima's first model.

    There is one asset for each `scale`. A `repair` factor of 0 gives Weibull renewal, 1 a power
    law, and a `shape` of 1 a constant rate.
    """
    scale = np.asarray(scale, float)
    start, end = np.broadcast_to(start, scale.shape), np.broadcast_to(end, scale.shape)
    asset, age = np.arange(len(scale)), np.zeros(len(scale))
    assets, ages = [], []
    while len(asset):
        virtual = repair * age / scale[asset]
        reached = (virtual**shape + generator.exponential(size=len(asset))) ** (1 / shape)
        age = age + (reached - virtual) * scale[asset]
        asset, age = asset[age <= end[asset]], age[age <= end[asset]]
        assets.append(asset[age > start[asset]])
        ages.append(age[age > start[asset]])
    return np.concatenate(assets), np.concatenate(ages)


def failures_from_rates(generator, expected):
    """The row and time of Poisson failures, given the expected count in each unit of time."""
    counts = generator.poisson(expected)
    row, period = (np.repeat(index.ravel(), counts.ravel()) for index in np.indices(counts.shape))
    return row, period + generator.random(len(period))


def with_repeats(generator, asset, age, end, chance, within):
    """Each failure is followed, with `chance`, by another soon after, and so on."""
    assets, ages = [asset], [age]
    while len(asset):
        age = age + generator.exponential(within, len(age))
        is_repeated = (generator.random(len(age)) < chance) & (age <= end)
        asset, age = asset[is_repeated], age[is_repeated]
        assets.append(asset)
        ages.append(age)
    return np.concatenate(assets), np.concatenate(ages)


def calendar_of(histories):
    """The calendar of simulated groups, where a calendar clock runs in hours."""
    length = np.zeros(histories.group_count)
    np.maximum.at(length, histories.window_group, histories.window_end)
    dated = np.where(histories.is_calendar_clock, 1.0, np.nan)
    return Calendar(
        length * dated,
        histories.window_start * dated[histories.window_group],
        histories.window_end * dated[histories.window_group],
        histories.unassigned_age * dated[histories.unassigned_group],
    )
