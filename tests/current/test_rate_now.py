"""The current rate against simulated truths."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks.current_rate import covers, width
from benchmarks.forecasts import log_of
from benchmarks.simulated_fleets import (
    failures_from_rates,
    histories_of,
    life_table,
    virtual_age_failures,
)
from benchmarks.simulated_rates import HOURS, followed, mixed_fleet, one_asset
from railrel.stats.analysis import Override
from railrel.stats.current.mixture import RateMixture
from tests.fleet.test_odd_histories import odd_histories

GROUPS = 100


@pytest.fixture
def generator():
    return np.random.default_rng(25)


def dated(generator, expected, hours):
    """One asset a row, with a column for each stretch of so many hours."""
    group, time = failures_from_rates(generator, expected)
    end = expected.shape[1] * hours
    return histories_of(range(len(expected)), 0, end, group, time * hours, calendar=True)


@pytest.mark.parametrize(
    ("simulate", "truth", "failures", "widest"),
    [
        (one_asset, "halved", 60, 4.6),
        (one_asset, "doubled", 400, 1.9),
        (one_asset, "bathtub", 400, 2.5),
        (mixed_fleet, "mixed ages, doubled", 400, 1.9),
        (mixed_fleet, "renewed", 60, 3.7),
    ],
)
def test_the_bounds_hold_the_rate_now_where_the_models_do_not(
    generator, simulate, truth, failures, widest
):
    log, now = simulate(generator, truth, failures, GROUPS)
    analysis, current = followed(log)
    assert covers(analysis.failure_rate, now) < 0.85 < covers(current.rate, now)
    assert width(current.rate) < widest


def test_a_steady_log_has_narrow_bounds_and_no_direction(generator):
    log, now = one_asset(generator, "constant", 400, GROUPS)
    _, current = followed(log)
    assert covers(current.rate, now) >= 0.95
    assert width(current.rate) < 1.65
    assert np.isin(current.direction, ("worse", "better")).mean() <= 0.05
    assert np.median(current.rate.estimate / now) == pytest.approx(1, abs=0.02)


def test_bursts_do_not_pull_the_rate_down(generator):
    log = log_of(dated(generator, generator.gamma(0.5, 60, (GROUPS, 52)), 168))
    rate = followed(log)[1].rate
    assert np.median(rate.estimate) == pytest.approx(30 / 168, rel=0.12)
    assert covers(rate, 30 / 168) >= 0.9


def test_a_log_that_ends_on_a_quiet_weekend_keeps_its_rate(generator):
    log = log_of(dated(generator, np.tile([42.0] * 5 + [0, 0], (20, 6)), 24))
    assert followed(log)[1].rate.estimate == pytest.approx(30 / 24, rel=0.15)


def test_a_log_kept_by_the_month_keeps_its_rate(generator):
    histories = dated(generator, np.full((20, 12), 100.0), 730.5)
    stamped = replace(histories, failure_age=histories.failure_age // 730.5 * 730.5 + 12)
    assert followed(log_of(stamped))[1].rate.estimate == pytest.approx(100 / 730.5, rel=0.25)


def test_a_peak_season_is_neither_the_rate_nor_a_change(generator):
    yearly = 1 + 0.6 * np.cos(2 * np.pi * (np.arange(60) + 0.5) / 12)
    _, current = followed(log_of(dated(generator, np.tile(40 * yearly, (40, 1)), 730.5)))
    assert np.median(current.rate.estimate) == pytest.approx(40 / 730.5, rel=0.05)
    assert len(current.changes.group) <= 2


def test_three_autumns_are_no_lasting_changes(generator):
    is_autumn = (np.arange(36) + generator.integers(0, 12, (40, 1))) % 12 < 3
    _, current = followed(log_of(dated(generator, np.where(is_autumn, 150, 50), 730.5)))
    assert len(set(current.changes.group)) <= 2


def test_one_empty_month_is_no_cure_but_half_a_year_is(generator):
    monthly = np.where(np.arange(48) < np.array([[47], [42]]), 80, 0.5)
    _, current = followed(log_of(dated(generator, monthly, 28 * 24)))
    assert current.rate.estimate * 28 * 24 == pytest.approx([80, 0.5], rel=0.1, abs=1)
    assert current.direction.tolist() == ["unknown", "better"]
    assert current.has_quiet_end.tolist() == [True, False]


def test_the_model_is_kept_where_it_is_the_better_guide(generator):
    stepped = one_asset(generator, "doubled", 2000, 3)[0]
    overrides = {0: Override(model="hpp"), 1: Override(model="hpp", prior_mtbf=20.0)}
    asset, age = virtual_age_failures(generator, [400.0], HOURS, shape=3)
    logs = [
        (log_of(histories_of([0], 0, HOURS, asset, age, calendar=True)), {}, [False]),
        (log_of(histories_of([0], 0, HOURS, [0, 0], [9e3, 4e4], calendar=True)), {}, [False]),
        (log_of(life_table([0] * 50, generator.weibull(2, 50), [True] * 50)), {}, [False]),
        (log_of(dated(generator, np.full((1, 10), 30.0), 24)), {}, [False]),
        (stepped, overrides, [False, False, True]),
    ]
    directions = []
    for log, given, is_tracked in logs:
        analysis, current = followed(log, given)
        assert current.is_tracked.tolist() == is_tracked
        for own, model in zip(
            vars(current.rate).values(), vars(analysis.failure_rate).values(), strict=False
        ):
            assert (own != model).tolist() == is_tracked
        directions += current.direction.tolist()
    assert directions == ["steady", "unknown", "unknown", "steady", "worse", "worse", "worse"]


def test_wear_does_not_hide_a_change(generator):
    asset, age = virtual_age_failures(generator, [100.0], 1.1 * HOURS, shape=3)
    age = np.where(age > 0.9 * HOURS, (age + 0.9 * HOURS) / 2, age)
    _analysis, current = followed(log_of(histories_of([0], 0, HOURS, asset, age, calendar=True)))
    assert current.direction.tolist() == ["worse"]
    assert current.rate.estimate[0] == pytest.approx(2 / 89.3, rel=0.15)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_an_age_log_with_one_end_is_followed_on_its_ages(generator, unit):
    histories = dated(generator, np.array([[600.0, 150, 150, 450]]), unit)
    _, current = followed(log_of(replace(histories, is_calendar_clock=np.array([False]))))
    assert current.rate.estimate[0] * unit == pytest.approx(450, rel=0.12)
    assert (current.direction[0], len(current.changes.group)) == ("worse", 0)


def test_an_age_log_with_many_ends_keeps_its_model_and_its_trend(generator):
    ends = generator.uniform(1, 4, 30)
    asset, age = virtual_age_failures(generator, np.ones(30), ends, shape=2, repair=1)
    _, current = followed(log_of(histories_of([0] * 30, 0, ends, asset, age)))
    assert (current.is_tracked[0], current.direction[0]) == (False, "worse")


@pytest.mark.parametrize(
    ("monthly", "allowed"),
    [
        ([30] * 30 + [15] * 28 + [40] * 2, {"unknown", "worse"}),
        ([20] * 12 + [2] * 36 + [5] * 12, {"unknown", "worse"}),
        ([10] * 58 + [50] * 2, {"worse"}),
        ([100] * 58 + [0] * 2, {"unknown"}),
    ],
)
def test_the_direction_heeds_a_move_too_recent_to_be_dated(generator, monthly, allowed):
    _, current = followed(log_of(dated(generator, np.tile(monthly, (20, 1)), 730.5)))
    assert np.isin(current.direction, list(allowed)).mean() >= 0.9


@pytest.mark.parametrize("months", [3, 6, 12])
def test_a_new_fault_is_taken_neither_for_a_burst_nor_for_a_season(generator, months):
    monthly = np.where(np.arange(60) < 60 - months, 0.1, 40)
    _, current = followed(log_of(dated(generator, np.tile(monthly, (20, 1)), 730.5)))
    assert np.median(current.rate.estimate) == pytest.approx(40 / 730.5, rel=0.15)
    assert set(current.direction) == {"worse"}


def test_a_small_change_ends_the_narrow_bounds_of_wear(generator):
    asset, age = virtual_age_failures(generator, np.full(200, 1100.0), 1.1 * HOURS, shape=3)
    is_faster = (asset >= 100) & (age > 0.8 * HOURS)
    age = np.where(is_faster, 0.8 * HOURS + 0.75 * (age - 0.8 * HOURS), age)
    seen = age <= HOURS
    histories = histories_of(np.arange(200) // 10, 0, HOURS, asset[seen], age[seen], calendar=True)
    _, current = followed(log_of(histories))
    assert current.is_tracked.tolist() == [False] * 10 + [True] * 10
    assert (current.rate.upper[10:] > 1 / (0.75 * 982)).mean() >= 0.9


@pytest.mark.parametrize("days", [10, 28, 100])
def test_a_short_log_has_a_direction(generator, days):
    log = log_of(dated(generator, np.tile([130, 520], (10, 1)), 12 * days))
    _, current = followed(log)
    assert set(current.direction) == {"worse"}
    assert covers(current.rate, 520 / 12 / days) >= 0.9


def test_quantiles_of_a_mixture_agree_with_scipy():
    weights, means, deviations = np.array([[0.9, 0.1], [-7, -6], [0.01, 0.8]])
    parts = [
        stats.Normal(mu=mean, sigma=sigma) for mean, sigma in zip(means, deviations, strict=False)
    ]
    shares = np.array([0.001, 0.025, 0.5, 0.9, 0.975, 0.9999])
    expected = np.exp(stats.Mixture(parts, weights=weights).icdf(shares))
    mixture = RateMixture(weights, means, deviations)
    assert [mixture.quantile(share) for share in shares] == pytest.approx(expected, rel=1e-6)
    assert mixture.quantiles(shares) == pytest.approx(expected, rel=0.01)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(2))
def test_odd_histories_give_ordered_finite_rates(seed):
    _, current = followed(log_of(odd_histories(np.random.default_rng(seed))))
    estimate, lower, upper = (values[current.is_tracked] for values in vars(current.rate).values())
    assert len(estimate) > 5
    assert ((lower > 0) & (lower < estimate) & (estimate < upper) & (upper < np.inf)).all()


def daily(generator, rates, groups=10):
    return followed(log_of(dated(generator, np.tile(rates, (groups, 1)), 24)))[1]


@pytest.mark.parametrize(("days", "last"), [(7305, 92), (30, 4)])
@pytest.mark.parametrize(("factor", "direction"), [(3, "worse"), (0.25, "better")])
def test_a_last_level_is_not_averaged_with_the_one_before(generator, days, last, factor, direction):
    rates = np.where(np.arange(days) < days - last, 1, factor) * 240 / last
    current = daily(generator, rates)
    assert np.median(current.rate.estimate) == pytest.approx(rates[-1] / 24, rel=0.15)
    assert np.mean(current.direction == direction) >= 0.9


@pytest.mark.parametrize("missing", [42, 61])
def test_a_late_export_does_not_flatter_a_long_log(generator, missing):
    current = daily(generator, 2.0 * (np.arange(5480) < 5480 - missing))
    assert np.median(current.rate.estimate) == pytest.approx(2 / 24, rel=0.05)
    assert current.has_quiet_end.all()


@pytest.mark.parametrize("ago", [2, 35])
def test_one_storm_is_not_the_rate_now(generator, ago):
    rates = 0.25 + 30 * (np.arange(1826)[::-1] == ago)
    current = daily(generator, rates)
    assert np.median(current.rate.estimate) == pytest.approx(rates.mean() / 24, rel=0.1)
    assert "worse" not in current.direction
    assert current.days_since_storm.tolist() == [ago] * 10


def test_neither_a_steady_log_nor_a_fault_of_three_weeks_is_a_storm(generator):
    assert np.isnan(daily(generator, np.full(400, 3.0), GROUPS).days_since_storm).all()
    current = daily(generator, np.where(np.arange(400) < 379, 0.25, 10))
    assert np.isnan(current.days_since_storm).all()


@pytest.mark.parametrize(("factor", "direction"), [(3, "better"), (0.3, "worse")])
def test_one_spell_that_has_ended_is_no_yearly_cycle(generator, factor, direction):
    ago = np.arange(1096)[::-1]
    current = daily(generator, np.where((ago > 130) & (ago < 330), 10 * factor, 10))
    assert not current.has_seasons.any()
    assert np.median(current.rate.estimate) == pytest.approx(10 / 24, rel=0.05)
    assert set(current.direction) == {direction}


def test_one_scrapped_asset_does_not_stop_an_age_log_being_followed(generator):
    asset, age = failures_from_rates(generator, np.tile([30.0, 10, 10, 30], (20, 1)))
    ends = np.where(np.arange(20) == 0, 3, 4)
    seen = age < ends[asset]
    _, current = followed(log_of(histories_of([0] * 20, 0, ends, asset[seen], age[seen])))
    assert current.rate.estimate[0] == pytest.approx(30, rel=0.12)
