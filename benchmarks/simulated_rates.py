"""Simulated logs of five years whose rate at the end is known."""

import numpy as np
from scipy import signal

from benchmarks.forecasts import WEEK, log_of, refit
from benchmarks.simulated_fleets import failures_from_rates, histories_of, with_repeats
from railrel.stats.current.figures import current_rates
from railrel.stats.current.months import MONTH_HOURS, Months
from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import Calendar
from railrel.stats.options import Options

WEEKS = 261
HOURS = 60 * MONTH_HOURS
STEADY = ("constant", "bursts", "repeats", "spells", "seasons")
SHAPES = ("constant", "power law 2", "doubled", "halved", "bathtub", "drift")
MIXED_FLEETS = ("mixed ages, wearing", "mixed ages, settling", "mixed ages, doubled", "renewed")
_ASSETS = 40


def _levels(generator, truth, groups):
    """The rate in each week and, last, at the very end."""
    shape = (groups, WEEKS + 1)
    time = np.broadcast_to(np.append((np.arange(WEEKS) + 0.5) / WEEKS, 1), shape)
    chance = generator.random((groups, 1))
    is_after = time > 0.3 + 0.6 * chance
    levels = {
        "power law 2": lambda: time,
        "doubled": lambda: np.where(is_after, 2, 1),
        "halved": lambda: np.where(is_after, 0.5, 1),
        "doubled, then halved": lambda: np.where(np.abs(time - 0.4 - 0.2 * chance) < 0.15, 2, 1),
        "new fault": lambda: np.where(time > 0.8 + 0.15 * chance, 1, 0.002),
        "cured": lambda: np.where(time > 0.6 + 0.3 * chance, 0.05, 1),
        "bathtub": lambda: 1 + 3 * np.exp(-10 * time) + 2 * time**5,
        "drift": lambda: np.exp(generator.normal(0, 0.7 / WEEKS**0.5, shape).cumsum(axis=1)),
    }
    return levels.get(truth, lambda: np.ones(shape))()


def _departures(generator, truth, shape):
    """Factors with a mean of 1, which leave the rate steady."""
    if truth == "bursts":
        return generator.gamma(0.5, 2, shape)
    if truth == "spells":
        # The log rate has a standard deviation of 0.5, and forgets its past in two months.
        memory = np.exp(-1 / 9)
        noise = generator.normal(0, 0.5 * np.sqrt(1 - memory**2), (shape[0], 50 + shape[1]))
        return np.exp(signal.lfilter([1], [1, -memory], noise)[:, 50:] - 0.5**2 / 2)
    if truth == "seasons":
        years = 5 * (np.arange(WEEKS) + 0.5) / WEEKS + generator.random((shape[0], 1))
        return 1 + 0.5 * np.sin(2 * np.pi * years)
    return np.ones(shape)


def one_asset(generator, truth, failures, groups):
    """The log, and each group's true rate at its end."""
    levels = _levels(generator, truth, groups)
    levels = levels * failures / levels[:, :-1].sum(axis=1, keepdims=True)
    weekly = levels[:, :-1] * _departures(generator, truth, (groups, WEEKS))
    repeated = 0.5 * (truth == "repeats")
    group, week = failures_from_rates(generator, weekly * (1 - repeated))
    group, hour = with_repeats(generator, group, week * HOURS / WEEKS, HOURS, repeated, WEEK / 7)
    histories = histories_of(range(groups), 0, HOURS, group, hour, calendar=True)
    return log_of(histories), levels[:, -1] * WEEKS / HOURS


def mixed_fleet(generator, truth, failures, groups):
    """Assets up to twenty years old, a third of which join during the log, under a power law.

    In a renewed fleet they join in the last year, and the oldest third leave in it.
    """
    count = groups * _ASSETS
    group, place = np.divmod(np.arange(count), _ASSETS)
    born = -np.sort(generator.uniform(0, 3, (groups, _ASSETS))).ravel()
    is_new, is_renewed = place < _ASSETS // 3, truth == "renewed"
    born[is_new] = generator.uniform(0.8 * is_renewed, 0.98, is_new.sum())
    is_retired = is_renewed & (place >= _ASSETS - _ASSETS // 3)
    opens, closes = born.clip(0), np.where(is_retired, generator.uniform(0.8, 0.98, count), 1)
    shape = 0.6 if "settling" in truth else 2.5
    factor = 2 if "doubled" in truth else 1
    step = generator.uniform(0.3, 0.9, groups)[group].clip(opens, closes)

    # Before and after the step, in units of the cumulative hazard.
    edges = (np.array([opens, step, closes]) - born) ** shape
    expected = np.diff(edges, axis=0) * [[1], [factor]]
    scale = failures / np.bincount(group, expected.sum(axis=0))
    cell = np.repeat(np.arange(2 * count), generator.poisson(expected * scale[group]).ravel())
    part, window = np.divmod(cell, count)
    age = generator.uniform(edges[part, window], edges[part + 1, window]) ** (1 / shape)

    ages = (np.array([opens, closes]) - born) * HOURS
    histories = histories_of(group, *ages, window, age * HOURS, window_ends_early=is_retired)
    calendar = Calendar(np.full(groups, HOURS), opens * HOURS, closes * HOURS, np.zeros(0))
    intensity = factor * shape * (1 - born) ** (shape - 1) * scale[group] / HOURS
    now = np.bincount(group, intensity * ~is_retired) / np.bincount(group, ~is_retired)
    return Log(histories, calendar, confidence=0.95, seed=1), now


def months_of(log):
    """Months of equal length, for assets that age evenly. Up to a century, from the start."""
    histories, calendar = log.histories, log.calendar
    group, window, groups = histories.window_group, histories.failure_window, histories.group_count
    length = np.nan_to_num(calendar.length).clip(max=20 * HOURS)
    count = int(np.ceil(length.max() / MONTH_HOURS)) or 1
    edges = np.minimum(MONTH_HOURS * np.arange(count + 1), length[:, None])
    ages = np.nan_to_num([calendar.age_at(histories, hour) for hour in edges.T])
    exposure = [
        np.bincount(group, aged * histories.window_count, groups) for aged in np.diff(ages, axis=0)
    ]
    aged = histories.failure_age - histories.window_start[window]
    hour = calendar.window_from[window] + ratio(aged, calendar.pace(histories)[window])
    is_dated = hour < length[group[window]]
    failures = np.zeros((groups, count))
    np.add.at(failures, (group[window][is_dated], (hour[is_dated] // MONTH_HOURS).astype(int)), 1)
    return Months(failures, np.transpose(exposure), edges[:, :-1], edges[:, 1:])


def followed(log, overrides=None):
    """The analysis of a log and its current figures."""
    analysis = refit(log.histories, overrides=overrides)
    return analysis, current_rates(log, months_of(log), analysis, Options())
