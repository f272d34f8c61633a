import numpy as np
import polars as pl
import pytest
from scipy import integrate, stats

from benchmarks.forecasts import WEEK, age_forecast, dated_backtest, log_of, refit, score
from benchmarks.simulated_fleets import (
    failures_from_rates,
    histories_of,
    life_table,
    virtual_age_failures,
)
from railrel.families import family_named
from railrel.stats.analysis import Override, analyse
from railrel.stats.fleet import forecast as forecasting
from railrel.stats.fleet.count_distribution import CountMixture
from railrel.stats.fleet.fitted_curves import with_fitted_failures
from railrel.stats.fleet.forecast import backtest, forecast
from railrel.stats.fleet.periods import count_periods
from railrel.stats.fleet.renewal import renewal_count
from railrel.stats.fleet.summary import summarise_fleets

PREDICTION = ("predicted_failures", "predicted_failures_lower", "predicted_failures_upper")


def forecast_one(histories, horizon, **override):
    analysis = analyse(histories, overrides={0: Override(**override)})
    rows = forecast(log_of(histories), analysis, np.array([horizon]), np.array([horizon]))
    return rows.row(0, named=True), analysis.parameters(0)


@pytest.mark.parametrize(
    "peer", [stats.poisson(0.02), stats.poisson(4e6), stats.nbinom(2.5, 0.1), stats.binom(40, 0.8)]
)
def test_count_bounds_agree_with_scipy(peer):
    mixture = CountMixture(*np.array([[[1.0]], [[peer.mean()]], [[peer.var()]]]))
    assert np.ravel(mixture.bounds(0.9)).tolist() == list(peer.interval(0.9))


@pytest.mark.parametrize(
    ("model", "parameters", "peer"),
    [
        ("weibull", (3, 1), stats.weibull_min(3)),
        ("weibull", (0.6, 1), stats.weibull_min(0.6)),
        ("gamma", (2, 0.5), stats.gamma(2, scale=0.5)),
        ("lognormal", (0, 0.8), stats.lognorm(0.8)),
        ("normal", (1, 0.25), stats.norm(1, 0.25)),
    ],
)
@pytest.mark.parametrize(("age", "length"), [(0, 0.8), (0.7, 3), (0.4, 20)])
def test_renewal_counts_agree_with_simulation(model, parameters, peer, age, length):
    chances = np.random.default_rng(0).random((4000, int(12 + 3 * length)))
    chances[:, 0] *= peer.sf(age)
    counts = (peer.isf(chances).cumsum(axis=1) <= age + length).sum(axis=1)
    family = family_named(model)
    gap = family(**dict(zip(family.parameter_names, np.array(parameters)[:, None], strict=True)))
    mean, variance = renewal_count(gap, np.array([age], float), np.array([length], float))
    assert mean.item() == pytest.approx(counts.mean(), rel=0.05)
    assert variance.item() == pytest.approx(counts.var(), rel=0.15)


@pytest.mark.parametrize(
    ("truth", "most_error"),
    [
        ("constant", 1.2),
        ("power law 2", 0.3),
        ("step", 0.6),
        ("random walk", 0.9),
        ("seasons", 1.3),
    ],
)
def test_tracked_rate_against_the_constant_rate(truth, most_error):
    rows = dated_backtest(np.random.default_rng(1), truth, failures=400, groups=100)
    _, error, _, constant_error, coverage = score(rows)
    assert error <= most_error * constant_error
    assert coverage >= 0.85


def test_a_rate_that_fell_once_is_not_expected_to_fall_further():
    rates = np.tile(np.where(np.arange(260) < 130, 12.0, 4.0), (20, 1))
    group, week = failures_from_rates(np.random.default_rng(0), rates)
    histories = histories_of(range(20), 0, 260 * WEEK, group, week * WEEK, calendar=True)
    year = np.full(20, 52 * WEEK)
    rows = forecast(log_of(histories), refit(histories), year, year)
    assert rows["model_failures"].mean() < 3.5 * 52
    assert 4 * 52 < rows["predicted_failures"].mean() < 5.2 * 52


@pytest.mark.parametrize("truth", ["power law 2", "Weibull renewal 3", "life table"])
def test_ageing_is_carried_forward(truth):
    rows = age_forecast(np.random.default_rng(1), truth, assets=60, groups=60)
    _, error, _, constant_error, coverage = score(rows)
    assert error < constant_error
    assert coverage >= 0.85


def test_imperfect_repair_is_told_and_covered_in_a_large_fleet():
    rows = age_forecast(np.random.default_rng(2), "imperfect repair", assets=200, groups=30)
    curved = rows.filter(pl.col("model") != "hpp")
    assert curved["has_doubtful_repairs"].mean() > 0.9
    assert curved["is_within_bounds"].mean() > 0.9


def test_a_forced_model_is_followed_from_each_assets_own_age():
    end = np.array([2.0, 5.0, 9.0])
    asset, age = virtual_age_failures(np.random.default_rng(0), np.ones(3), end, 2, repair=1)
    row, fit = forecast_one(histories_of([0] * 3, 0, end, asset, age), 2.0, model="power_law")
    counts = (np.array([end, end + 2]) / fit["scale"]) ** fit["shape"]
    assert row["predicted_failures"] == pytest.approx(np.diff(counts, axis=0).sum())


def test_a_life_table_forecasts_its_survivors_at_their_ages():
    table = life_table([0] * 8, [2, 3, 4, 5, 6, 7, 4, 8], [1] * 6 + [0, 0], [1] * 6 + [9, 3])
    row, fit = forecast_one(table, 3.0, model="weibull")
    survival = stats.weibull_min(fit["shape"], scale=fit["scale"]).sf
    expected = 9 * (1 - survival(7) / survival(4)) + 3 * (1 - survival(11) / survival(8))
    assert (row["assets_in_service"], row["predicted_failures"]) == (12, pytest.approx(expected))
    assert forecast_one(table, 1e3, model="weibull")[0]["predicted_failures_upper"] == 12


def test_few_failures_have_exact_bounds_and_none_only_bounds():
    few, _ = forecast_one(histories_of([0], 0, 100, [0] * 3, [9, 40, 77], calendar=True), 400.0)
    bounds = stats.nbinom(3, 0.2).ppf(0.025), stats.nbinom(4, 0.2).ppf(0.975)
    assert [few[name] for name in PREDICTION] == pytest.approx([12, *bounds])
    none, _ = forecast_one(histories_of([0], 0, 100, [], [], calendar=True), 400.0)
    assert [none[name] for name in PREDICTION] == [None, 0, stats.nbinom(1, 0.2).ppf(0.975)]


@pytest.mark.parametrize("horizon", [1e17, 1e300])
@pytest.mark.parametrize("model", ["hpp", "power_law", "weibull"])
def test_an_absurd_horizon_gives_no_number(model, horizon):
    row, _ = forecast_one(histories_of([0], 0, 100, [0] * 4, [9, 40, 77, 90]), horizon, model=model)
    assert [row[name] for name in ("method", *PREDICTION)] == [None] * 4


def test_a_prior_enters_the_forecast():
    histories = histories_of([0], 0, 100, [], [], calendar=True)
    row, _ = forecast_one(histories, 400.0, prior_mtbf=50, prior_weight=2)
    assert row["predicted_failures"] == pytest.approx(400 * 2 / 200)


def test_periods_hold_all_failures_and_exposure_and_none_in_a_gap():
    histories = histories_of(
        [0] * 3, [0, 30.5, 0], [10, 48, 5.25], [0, 0, 1, 2], [0, 10, 48, 5.25], calendar=True,
        asset=[0, 0, 1], unassigned_group=[0], unassigned_age=[40.5],
    )  # fmt: skip
    calendar = log_of(histories).calendar
    periods = count_periods(histories, calendar, histories.window_end, calendar.length)
    assert np.flatnonzero(periods.failures).tolist() == [0, 5, 9, 40, 47]
    assert periods.exposure[0, [4, 5, 9, 10, 30, 31]] == pytest.approx([2, 1.25, 1, 0, 0.5, 1])


@pytest.mark.parametrize("calendar", [True, False])
def test_the_backtest_does_not_see_what_it_predicts(calendar):
    asset, age = virtual_age_failures(np.random.default_rng(0), np.full(6, 90.0), 1000, shape=2.5)
    known = age <= 750

    def run(later_asset, later_age):
        failures = np.r_[asset[known], later_asset], np.r_[age[known], later_age]
        log = log_of(histories_of([0] * 6, 0, 1000, *failures, calendar=calendar))
        return backtest(log, analyse, np.array([250.0]))

    quiet, busy = run([], []), run([2] * 99, np.linspace(751, 1000, 99))
    assert (quiet["actual_failures"][0], busy["actual_failures"][0]) == (0, 99)
    assert quiet.drop("actual_failures").equals(busy.drop("actual_failures"))
    assert quiet["constant_rate_failures"][0] == pytest.approx(known.sum() / 3)


def test_a_huge_fleet_is_refitted_on_a_sample_and_judged_on_all(monkeypatch):
    monkeypatch.setattr(forecasting, "MOST_FAILURES_REFITTED", 3000)
    asset, age = virtual_age_failures(np.random.default_rng(0), np.ones(2000), 4, 2, repair=1)
    log = log_of(histories_of([0] * 2000, 0, 4, asset, age))
    row = backtest(log, analyse, np.array([np.nan])).row(0, named=True)
    assert (row["is_sampled"], row["actual_failures"]) == (True, (age > 3).sum())
    assert row["predicted_failures"] == pytest.approx(2000 * (16 - 9), rel=0.1)


@pytest.mark.parametrize(("model", "repair"), [("power_law", 1), ("weibull", 0)])
def test_the_fitted_curve_follows_the_mean_cumulative_function_over_a_hole(model, repair):
    asset, age = virtual_age_failures(np.random.default_rng(0), np.ones(800), 3, 2.5, repair)
    seen = (age <= 1.5) | (age > 2)
    rows = np.arange(1600)
    start, end = np.array([[0, 1.5], [2, 3]])[rows % 2].T
    window = (2 * asset + (age > 2))[seen]
    histories = histories_of(rows * 0, start, end, window, age[seen], asset=rows // 2)
    found = summarise_fleets(histories, 0.95, seed=1)
    analysis = analyse(histories, overrides={0: Override(model)})
    curve = with_fitted_failures(
        found.cumulative_failures, found.unobserved_ages, histories, analysis, 0.95
    ).filter(pl.col("age") > 0.8)
    assert curve["fitted_failures"].to_numpy() == pytest.approx(curve["mean_failures"], rel=0.1)
    assert (curve["fitted_failures_lower"] < curve["fitted_failures"]).all()


def test_a_steeply_falling_rate_at_a_late_age_is_not_lost_in_rounding():
    ages = 1000 + np.random.default_rng(0).exponential(5, 200)
    histories = histories_of([0], 1000, 1015, [0] * (ages < 1015).sum(), ages[ages < 1015])
    row, fit = forecast_one(histories, 50.0, model="log_linear")
    expected, _ = integrate.quad(
        lambda age: np.exp(fit["intercept"] + fit["slope"] * age), 1015, 1065
    )
    assert expected > 5
    assert row["predicted_failures"] == pytest.approx(expected)
