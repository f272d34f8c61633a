"""A mean life far past the data is flagged, and the reliability within them stands in for it."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.simulated_fleets import histories_of, life_table
from railrel.stats.analysis import analyse
from tests.stats.samples import coverage, triple


def censored_tests(life, units, end, tests=200):
    times = life.rvs(tests * units, random_state=np.random.default_rng(1))
    failed = np.flatnonzero(times < end)
    survivors = units - np.bincount(failed // units, minlength=tests)
    group, time = np.r_[failed // units, np.arange(tests)], np.r_[times[failed], [end] * tests]
    count, order = np.r_[np.ones(len(failed)), survivors], np.argsort(group, kind="stable")
    return analyse(life_table(group[order], time[order], time[order] < end, count[order]))


@pytest.mark.parametrize(
    "life", [stats.weibull_min(0.25, scale=1e7), stats.expon(scale=50), stats.fisk(0.6, scale=700)]
)
def test_a_short_test_bounds_its_own_reliability(life):
    found = censored_tests(life, units=1000, end=1.0).extrapolation
    assert found.is_mean_far.all()
    assert found.is_b10_past.all()
    assert np.median(found.reliability.estimate) == pytest.approx(life.sf(1), abs=0.002)
    assert 0.92 < coverage(found.reliability, life.sf(1)) < 1


@pytest.mark.parametrize(("shape", "share_failed"), [(1, 0.4), (3.5, 0.15)])
def test_ordinary_censoring_is_not_flagged(shape, share_failed):
    life = stats.weibull_min(shape)
    found = censored_tests(life, units=200, end=life.ppf(share_failed)).extrapolation
    # A lognormal that happens to fit best can have a far mean.
    assert found.is_mean_far.mean() < 0.05
    assert (np.isnan(found.reliability.lower) != found.is_mean_far).all()


def test_a_test_without_failure_has_the_binomial_bound():
    found = analyse(life_table([0], [1500], [False], count=5000)).extrapolation
    assert found.is_mean_far[0]
    assert triple(found.reliability) == pytest.approx((np.nan, 0.025 ** (1 / 5000), 1), nan_ok=True)


def test_the_rate_of_a_large_repairable_fleet_is_no_extrapolation():
    found = analyse(histories_of([0] * 2000, 0, 1, range(20), np.linspace(0.02, 0.98, 20)))
    assert found.mtbf.estimate[0] == pytest.approx(100)
    assert not found.extrapolation.is_mean_far[0]
