"""Change points against brute force, SciPy and simulated truths."""

import numpy as np
import pytest
from scipy import signal, stats

from railrel.stats.current.changes import find_changes


@pytest.fixture
def generator():
    return np.random.default_rng(7)


def changes_in(failures, exposure=1.0):
    failures = np.atleast_2d(failures).astype(float)
    return find_changes(failures, exposure + 0 * failures, np.ones_like(failures))


def share_flagged(generator, expected):
    return len(set(changes_in(generator.poisson(expected)).group)) / len(expected)


def test_a_single_change_is_the_likeliest_split(generator):
    exposure = generator.uniform(0.5, 2, (40, 36))
    failures = generator.poisson(exposure * np.where(np.arange(36) < 20, 6, 14))
    found = changes_in(failures, exposure)
    single = np.flatnonzero(np.bincount(found.group) == 1)
    assert len(single) >= 38

    def likelihood(counts, time):
        return stats.poisson.logpmf(counts, time * counts.sum() / time.sum()).sum()

    for group in single:
        counts, time = failures[group], exposure[group]
        best = max(
            range(3, 34),
            key=lambda at: likelihood(counts[:at], time[:at]) + likelihood(counts[at:], time[at:]),
        )
        assert found.period[found.group == group] == best


def test_the_ratios_bounds_are_exact_where_there_are_no_spells():
    found = changes_in([4] * 100 + [9] * 50)
    exact = stats.binomtest(round(450 / found.inflation[0]), round(850 / found.inflation[0]))
    odds = [2 * share / (1 - share) for share in exact.proportion_ci(0.95)]
    assert found.rate_after / found.rate_before == pytest.approx([2.25])
    assert np.ravel(found.ratio_bounds(0.95)) == pytest.approx(odds, rel=0.005)


def test_the_ratios_bounds_cover_a_doubling_with_bursts(generator):
    expected = np.where(np.arange(60) < 35, 20, 40) * generator.gamma(8, 1 / 8, (400, 60))
    lower, upper = changes_in(generator.poisson(expected)).ratio_bounds(0.95)
    assert np.mean((lower <= 2) & (upper >= 2)) >= 0.9


def test_a_side_without_failures_has_one_bound():
    found = changes_in([[0] * 20 + [5] * 20, [5] * 20 + [0] * 20])
    lower, upper = found.ratio_bounds(0.95)
    assert found.rate_after / found.rate_before == pytest.approx([200, 1 / 200])
    assert lower[0] > 10 and np.isnan(upper[0])
    assert lower[1] == 0 and upper[1] < 0.1


def test_a_rise_that_was_undone_gives_both_changes(generator):
    found = changes_in(generator.poisson([100] * 20 + [200] * 20 + [100] * 20))
    assert (found.period.tolist(), found.is_latest.tolist()) == ([20, 40], [False, True])


def test_months_without_exposure_are_no_change_and_move_none():
    exposure = np.array([1.0] * 10 + [0] * 12 + [1] * 20)
    assert not len(changes_in(30 * exposure, exposure).group)
    assert changes_in(exposure * np.repeat([30, 90], [30, 12]), exposure).period.tolist() == [30]


def test_one_bad_month_is_no_lasting_change(generator):
    expected = np.full((200, 48), 10.0)
    expected[np.arange(200), generator.integers(0, 48, 200)] = 80
    assert share_flagged(generator, expected) <= 0.05


def test_false_alarms_and_power(generator):
    shape, month = (1000, 60), np.arange(60)
    spells = signal.lfilter([1], [1, -0.5], generator.normal(0, 0.35, shape))
    doubled = np.where(month > generator.uniform(18, 54, (1000, 1)), 2, 1)
    assert share_flagged(generator, np.full(shape, 7)) <= 0.03
    assert share_flagged(generator, generator.gamma(2, 3.5, shape)) <= 0.05
    assert share_flagged(generator, 7 * np.exp(spells)) <= 0.1
    assert share_flagged(generator, 400 * doubled / doubled.sum(axis=1, keepdims=True)) >= 0.95
    assert share_flagged(generator, np.tile(month / 4.5, (200, 1))) >= 0.98
