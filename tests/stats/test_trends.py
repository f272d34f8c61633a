"""The tests by hand, and the traps in which simpler forms of them find what is not there."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks import error_rates
from benchmarks.simulated_fleets import failures_from_rates, histories_of
from benchmarks.simulated_processes import (
    poisson,
    power_law,
    simulate,
    simulate_to_failure,
    weibull_renewal,
)
from railrel.stats.analysis import analyse
from tests.stats.samples import coverage, one_group, quickly, rejections


@pytest.fixture
def random():
    return np.random.default_rng(1)


def dated_log(random, expected):
    """A group of one asset for each row of expected counts."""
    group, time = failures_from_rates(random, expected)
    return histories_of(np.arange(len(expected)), 0, expected.shape[1], group, time, calendar=True)


@pytest.mark.parametrize("log", error_rates.LOGS)
@pytest.mark.parametrize("truth", error_rates.TRUTHS)
def test_false_trends_power_and_coverage_meet_their_targets(truth, log):
    rates = error_rates.measure(truth, log, assets=4, failures=20, groups=300)
    assert error_rates.meets_targets(truth, rates), rates


def test_each_asset_is_tested_in_its_own_window_without_a_closing_failure():
    found = analyse(
        one_group(
            (0, 10, [2, 9]),
            (4, 24, [20, 22, 24]),
            (0, 50, []),
            window_ends_at_failure=[False, True, False],
        )
    )
    laplace = (2 + 9 + 20 + 22 - 2 * 5 - 2 * 14) / np.sqrt((2 * 10**2 + 2 * 20**2) / 12)
    handbook = 2 * np.log([10 / 2, 10 / 9, 20 / 16, 20 / 18]).sum()
    assert found.tests["laplace"].statistic[0] == pytest.approx(laplace)
    assert found.tests["laplace"].p_value[0] == pytest.approx(2 * stats.norm.sf(laplace))
    assert found.tests["mil_hdbk_189"].statistic[0] == pytest.approx(handbook)
    assert found.tests["mil_hdbk_189"].p_value[0] == pytest.approx(2 * stats.chi2.cdf(handbook, 8))


def test_one_assets_lewis_robinson_and_correlation_are_the_textbooks():
    gaps = np.array([9, 12, 7, 8, 3, 5, 1, 2.0])
    tests = analyse(one_group((0, 50, gaps.cumsum()))).tests
    deviation = gaps - gaps.mean()
    assert tests["lewis_robinson"].statistic[0] == pytest.approx(
        tests["laplace"].statistic[0] / stats.variation(gaps, ddof=1)
    )
    assert tests["serial_correlation"].statistic[0] == pytest.approx(
        deviation[1:] @ deviation[:-1] / (deviation @ deviation)
    )


def test_closing_failures_make_no_trend(random):
    found = quickly(simulate_to_failure(poisson(), random, groups=400, assets=20, failures=5))
    assert 0.025 < rejections(found, "laplace") < 0.08
    assert 0.025 < rejections(found, "mil_hdbk_189") < 0.08


def test_irregular_renewal_fools_laplace_but_not_the_procedure(random):
    found = quickly(simulate(weibull_renewal(0.5), random, groups=400, assets=1, end=100))
    assert rejections(found, "laplace") > 0.25
    assert np.mean(found.trend != 0) < 0.09


def test_unequal_assets_make_no_trend_no_correlation_and_no_weibull(random):
    process = poisson([0.2, 0.5, 1, 4])
    found = quickly(simulate_to_failure(process, random, groups=400, assets=4, failures=25))
    assert rejections(found, "laplace") < 0.08
    assert rejections(found, "serial_correlation") < 0.08
    assert np.median(found.fits["weibull"].parameters["shape"]) < 0.85
    assert set(found.decision[found.trend == 0]) == {"unequal_assets"}
    assert set(found.model[found.trend == 0]) == {"hpp"}


@pytest.mark.parametrize("calendar", [False, True])
@pytest.mark.parametrize("shape", [0.6, 3])
def test_many_renewed_assets_that_start_new_seldom_make_a_trend(random, shape, calendar):
    histories = simulate(
        weibull_renewal(shape), random, groups=200, assets=50, end=3, calendar=calendar
    )
    assert rejections(quickly(histories), "lewis_robinson") < 0.15


def test_a_trend_is_not_taken_for_correlation(random):
    found = quickly(simulate(power_law(2.5), random, groups=300, assets=1, end=5))
    assert rejections(found, "serial_correlation") > 0.4
    assert rejections(found, "serial_correlation_detrended") < 0.08
    assert np.mean(found.decision == "trend") > 0.98


@pytest.mark.parametrize("process", [poisson(), weibull_renewal(3), weibull_renewal(0.6)])
def test_like_assets_are_seldom_called_unequal(random, process):
    found = quickly(simulate(process, random, groups=300, assets=10, end=15))
    assert rejections(found, "unequal_assets") < 0.12


def test_bounds_allow_for_unequal_assets(random):
    rates = random.gamma(2, 1 / 2, 300 * 20)
    found = quickly(simulate(poisson(rates), random, groups=300, assets=20, end=10))
    assert coverage(found.own_bounds["hpp"]["mtbf"], 1) < 0.7
    assert coverage(found.mtbf, 1) > 0.9


def test_two_unequal_assets_get_bounds_of_their_own_order():
    found = analyse(one_group(*((0, 100, (np.arange(n) + 0.5) * 100 / n) for n in (25, 55))))
    assert found.decision[0] == "unequal_assets"
    assert 0.5 < found.mtbf.lower[0] < 100 / 55
    assert 100 / 25 < found.mtbf.upper[0] < 20


def test_spells_are_seldom_a_trend_and_widen_the_bounds(random):
    found = quickly(dated_log(random, random.gamma(2, 10, (150, 50))))
    is_shown = found.tests["lewis_robinson"].p_value < 0.05
    assert np.mean(is_shown) > 0.2
    assert np.mean(found.trend != 0) < 0.11
    assert (found.may_hide_trend | (found.trend != 0))[is_shown].all()
    assert np.mean(found.decision == "correlated_gaps") > 0.75
    assert coverage(found.own_bounds["hpp"]["mtbf"], 0.05) < 0.6
    assert coverage(found.mtbf, 0.05) > 0.88


def test_a_sharp_rise_is_a_trend_though_no_curve_follows_it(random):
    found = quickly(dated_log(random, np.tile([0.7] * 18 + [11] * 6, (100, 1))))
    assert np.mean(found.trend == 1) > 0.95


def test_a_curve_that_runs_against_every_asset_is_not_used():
    """Each asset gets worse, but the young one fails far more than the old one."""
    young, old = 10 * np.linspace(0.02, 0.99, 60) ** 0.5, 100 + 10 * np.linspace(0.1, 0.9, 6) ** 0.5
    found = analyse(one_group((0, 10, young), (100, 110, old)))
    assert found.fits["power_law"].parameters["shape"][0] < 1
    assert (found.decision[0], found.model[0], found.trend[0]) == ("trend_without_curve", "hpp", 1)
    assert found.is_poor_fit[0]
    assert "rising" in found.reason[0]


def test_a_trend_in_doubt_is_said_with_the_mtbf_it_would_give():
    found = analyse(one_group((0, 1500, [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478])))
    assert found.model[0] == "hpp"
    assert "The tests do not agree" in found.reason[0]
    assert "the MTBF is now about 279." in found.reason[0]


def test_a_change_between_an_assets_windows_is_a_trend(random):
    early, late = random.uniform(0, 10, 10), random.uniform(50, 60, 50)
    found = analyse(one_group((0, 10, early), (50, 60, late), asset=[0, 0]))
    assert (found.trend[0], found.exposure[0]) == (1, 20)


def test_failures_of_unknown_assets_count_and_a_growing_fleet_is_no_trend(random):
    starts = np.tile([0, 0, 50, 50, 50, 50], 200)
    window = np.repeat(np.arange(1200), random.poisson(0.3 * (100 - starts)))
    ages = random.uniform(starts[window], 100)
    order = np.lexsort((ages, window // 6))
    histories = replace(
        histories_of(np.arange(1200) // 6, starts, 100, [], [], calendar=True),
        unassigned_group=window[order] // 6,
        unassigned_age=ages[order],
    )
    found = quickly(histories)
    assert np.mean(found.trend != 0) < 0.08
    assert coverage(found.mtbf, 1 / 0.3) > 0.9
    assert set(found.model[found.trend == 0]) == {"hpp"}
