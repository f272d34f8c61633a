"""Counts in periods of assets that age unevenly, against interpolation one window at a time."""

import numpy as np
import pytest

from benchmarks.simulated_fleets import histories_of
from railrel.stats.fleet.courses import Courses
from railrel.stats.fleet.periods import PERIODS, Calendar, count_periods


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("longest", [np.inf, 72.0])
def test_failures_and_exposure_fall_in_the_periods_of_their_dates(seed, longest):
    generator = np.random.default_rng(seed)
    length, group = np.array([4800.0, 9000]), np.repeat([0, 1], 6)
    opens, closes = np.sort(generator.uniform(-0.3, 1.3, (2, 12)), axis=0).clip([[0], [0.7]], 1)
    opens, closes = opens.clip(max=0.6) * length[group], closes * length[group]
    times = opens[:, None] + np.outer(closes - opens, 1 - np.linspace(1, 0, 49) ** 2)
    is_uneven = np.arange(12) % 3 > 0
    ages = np.where(is_uneven[:, None], generator.gamma(0.5, 100, (12, 49)).cumsum(1), 3 * times)
    window = np.repeat(np.arange(12), 50)
    hour = generator.uniform(opens[window], closes[window])
    age = [np.interp(at, times[own], ages[own]) for at, own in zip(hour, window, strict=True)]
    histories = histories_of(group, ages[:, 0], ages[:, -1], window, age)
    calendar = Calendar(length, opens, closes, np.zeros(0), Courses.of(is_uneven, ages[is_uneven]))

    periods = count_periods(histories, calendar, histories.window_end, length, longest=longest)
    for own, width in enumerate(np.minimum([120, 192], longest)):
        edges = length[own] - width * np.arange(PERIODS, -1, -1)
        aged = sum(np.interp(edges, times[k], ages[k]) for k in np.flatnonzero(group == own))
        assert periods.exposure[own] == pytest.approx(np.diff(aged), abs=1e-6)
        assert (periods.failures[own] == np.histogram(hour[group[window] == own], edges)[0]).all()
