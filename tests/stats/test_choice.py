"""The choice among distributions, goodness of fit and priors."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks.fit_speed import scipy_law
from benchmarks.simulated_processes import (
    life_tables,
    poisson,
    power_law,
    simulate,
    weibull_renewal,
)
from railrel.stats.analysis import Options, Override, analyse
from railrel.wording import figure
from tests.stats.samples import coverage, one_group, quickly, triple

TRUE_VALUES = {
    "exponential": (0.1,),
    "weibull": (2, 10),
    "lognormal": (2, 0.7),
    "gamma": (3, 4),
    "normal": (20, 3),
}


@pytest.fixture
def random():
    return np.random.default_rng(1)


def by_date(histories):
    """Each failure at noon of its day."""
    ages, step = np.floor(histories.failure_age) + 0.5, np.ones(histories.group_count)
    return replace(histories, failure_age=ages, resolution=step)


@pytest.mark.parametrize("model", TRUE_VALUES)
def test_goodness_of_fit_rejects_a_true_model_as_often_as_it_should(random, model):
    law = scipy_law(model, TRUE_VALUES[model])
    life, limit = law.rvs((2, 600, 50), random)
    limit += law.std()
    p_values = quickly(life_tables(np.minimum(life, limit), life < limit)).goodness_of_fit[model]
    assert 0.025 < np.mean(p_values < 0.05) < 0.08
    assert 0.43 < np.mean(p_values < 0.5) < 0.57


def test_a_mixture_is_said_to_fit_nothing(random):
    lives = np.append(random.normal(10, 1, 60), random.normal(100, 5, 60))
    found = analyse(life_tables(lives))
    assert (found.decision[0], found.is_poor_fit[0]) == ("nothing_fits", True)
    assert found.reason[0].startswith("No distribution fits the lifetimes, so the")


def test_the_true_family_is_often_not_chosen_but_nearly_always_named(random):
    found = analyse(life_tables(random.gamma(3, size=(300, 30))))
    is_chosen = found.model == "gamma"
    assert np.mean(is_chosen) < 0.6
    assert np.mean(is_chosen | found.is_near_tie["gamma"]) > 0.85
    assert all("About as good" in reason for reason in found.reason[found.is_near_tie["gamma"]])
    assert coverage(found.mtbf, 3) > 0.92


def test_widened_bounds_and_a_rival_of_another_mean_are_told(random):
    lives = random.weibull(2, (100, 200))
    found = analyse(life_tables(np.minimum(lives, 0.2), lives < 0.2))
    is_exponential = found.model == "exponential"
    own = found.own_bounds["exponential"]["mtbf"]
    is_widened = ~np.isclose(found.mtbf.lower, own.lower) | ~np.isclose(found.mtbf.upper, own.upper)
    for group in np.flatnonzero(is_exponential):
        told = f"own are {figure(own.lower[group])} to {figure(own.upper[group])}."
        assert (told in found.reason[group]) == is_widened[group]
    weibull = found.own_bounds["weibull"]["mtbf"].estimate
    matters = is_exponential & found.is_near_tie["weibull"] & (own.estimate > 2 * weibull)
    assert matters.sum() > 10
    assert found.rests_on_choice[matters].all()
    assert all("The choice matters" in reason for reason in found.reason[matters])


def test_equal_times_are_no_constant_rate():
    assert analyse(life_tables(np.full(9, 5.0))).is_poor_fit[0]
    assert analyse(one_group((0, 95, np.arange(1, 10) * 10.0))).is_poor_fit[0]


@pytest.mark.parametrize(("late", "departs"), [(150, True), (25, True), (75, False)])
def test_a_change_at_the_end_of_a_calendar_is_told_with_its_counts(late, departs):
    ages = np.append(np.linspace(1, 849, 425), np.linspace(851, 999, late))
    histories = one_group((0, 1000, ages), is_calendar_clock=[True])
    found = analyse(histories, overrides={0: Override("hpp")})
    expected = figure(0.15 * len(ages))
    told = f"The last 15% of the exposure had {late} failures, where the model expects {expected}."
    assert (found.is_out_of_date[0], told in found.reason[0]) == (departs, departs)


@pytest.mark.parametrize("process", [poisson(), weibull_renewal(0.6)])
def test_a_steady_log_is_seldom_said_to_have_changed(random, process):
    histories = simulate(process, random, groups=200, assets=4, end=20, calendar=True)
    found = analyse(histories, overrides=dict.fromkeys(range(200), Override("hpp")))
    assert found.is_out_of_date.mean() <= 0.02


@pytest.mark.parametrize(
    ("process", "decision"),
    [
        (poisson(), "constant_rate"),
        (weibull_renewal(0.6), "distribution"),
        (weibull_renewal(3), "distribution"),
    ],
)
def test_a_constant_rate_is_kept_unless_a_distribution_is_clearly_better(random, process, decision):
    found = quickly(simulate(process, random, groups=200, assets=4, end=20))
    assert np.mean(found.decision == decision) > 0.8


@pytest.mark.parametrize(("calendar", "model"), [(False, "power_law"), (True, "log_linear")])
def test_the_clock_settles_a_close_call_between_the_curves(random, calendar, model):
    histories = simulate(
        power_law(1.5, 0.4), random, groups=100, assets=4, end=2, calendar=calendar
    )
    found = quickly(histories)
    lead = found.fits["power_law"].log_likelihood - found.fits["log_linear"].log_likelihood
    assert set(found.model[(found.decision == "trend") & (np.abs(lead) < 1)]) == {model}


@pytest.mark.parametrize(
    ("assets", "rate", "days"),
    [(1, 0.2, 365), (1, 3, 200), (10, 0.2, 1000), (1, 0.25, 5000), (1, 0.45, 3000)],
)
def test_dates_without_times_leave_a_constant_rate_as_it_is(random, assets, rate, days):
    exact = simulate(poisson(rate), random, groups=100, assets=assets, end=days, calendar=True)
    found = quickly(by_date(exact))
    assert np.mean(found.model == "hpp") > 0.85
    assert np.mean(found.is_poor_fit) < 0.05
    assert coverage(found.mtbf, 1 / rate) > 0.88


def test_a_trend_shows_through_many_failures_a_day(random):
    exact = simulate(power_law(1.5, 1), random, groups=50, assets=1, end=80, calendar=True)
    found = quickly(by_date(exact))
    assert found.is_coarse.all()
    assert (found.trend == 1).all()


def test_no_failure_gives_a_bound_and_no_estimate():
    found = analyse(one_group((0, 1000, [])), Options(confidence=0.9))
    assert triple(found.mtbf) == pytest.approx((np.nan, 1000 / -np.log(0.05), np.inf), nan_ok=True)
    assert found.parameters(0) == {}


@pytest.mark.parametrize("ages", [[], [300, 700]])
def test_a_prior_is_updated_by_the_log(ages):
    found = analyse(one_group((0, 1000, ages)), overrides={0: Override(None, 800, 3)})
    posterior = stats.gamma(3 + len(ages), scale=1 / (3 * 800 + 1000))
    assert triple(found.failure_rate) == pytest.approx(
        (posterior.mean(), *posterior.interval(0.95))
    )
    assert (found.bounds_method[0], found.contradicts_prior[0]) == ("gamma_posterior", False)


def test_a_forced_model_that_the_tests_rule_out_is_used_and_marked(random):
    histories = simulate(power_law(3), random, groups=3, assets=4, end=3)
    forced = dict(enumerate(map(Override, ("hpp", "weibull", "power_law"))))
    found = analyse(histories, overrides=forced)
    assert list(found.model) == ["hpp", "weibull", "power_law"]
    assert list(found.is_poor_fit) == [True, True, False]
    assert "The failure rate is rising" in found.reason[1]
    assert "the data agree" in found.reason[2]


def test_forcing_a_distribution_does_not_count_irregular_gaps_twice(random):
    histories = simulate(weibull_renewal(0.6), random, groups=30, assets=4, end=30)
    is_renewal = quickly(histories).decision == "distribution"
    found = analyse(histories, overrides=dict.fromkeys(range(30), Override("lognormal")))
    assert set(found.dispersion[is_renewal]) == {1}


def test_a_forced_exponential_counts_the_failures_of_unknown_assets():
    histories = one_group(
        (0, 100, [15, 30, 55, 70, 90]),
        unassigned_group=[0] * 5,
        unassigned_age=[5, 25, 45, 65, 85.0],
    )
    assert analyse(histories, overrides={0: Override("exponential")}).mtbf.estimate[0] == 10
    assert analyse(histories, overrides={0: Override("weibull")}).is_poor_fit[0]
