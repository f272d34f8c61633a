import numpy as np
import polars as pl
import pytest
from scipy import stats

from benchmarks.fleet_statistics import PROCESSES, discoveries, shrinkage
from benchmarks.simulated_fleets import histories_of, virtual_age_failures
from railrel.stats.fleet.mean_cumulative import Staircase
from railrel.stats.fleet.worst_assets import SHOWN_PER_GROUP, compare_assets, worst_assets


def worst(histories):
    return worst_assets(compare_assets(Staircase.of(histories)), 0.05)


@pytest.mark.parametrize("process", PROCESSES)
def test_false_discoveries_are_controlled_and_bad_assets_found(process):
    found = discoveries(np.random.default_rng(4), process, assets=40, failures=10, runs=150)
    assert found.false_alarms <= 0.07
    assert found.false_share <= 0.05
    assert found.power >= 0.5
    assert found.shrunk_error < found.raw_error


def test_without_clustering_the_p_value_is_the_exact_binomial_one():
    counts = [30, 10, 10, 10]
    ages = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
    row = worst(histories_of([0] * 4, 0, 1, np.repeat(range(4), counts), ages)).row(0, named=True)
    assert (row["asset_id"], row["expected_failures"], row["rate_ratio"]) == (0, 15, 2)
    assert row["p_value"] == pytest.approx(stats.binom.sf(29, 60, 0.25))
    assert row["q_value"] == pytest.approx(4 * row["p_value"])
    assert 1 < row["shrunk_rate_ratio"] < 2


def test_an_old_asset_is_compared_with_others_of_its_age():
    end = np.r_[np.full(5, 8.0), np.full(95, 2.0)]
    asset, age = virtual_age_failures(np.random.default_rng(0), np.ones(100), end, 2, repair=1)
    rows = worst(histories_of([0] * 100, 0, end, asset, age))
    assert rows.height == SHOWN_PER_GROUP
    assert not rows["is_significant"].any()


def test_assets_that_never_failed_count_whether_listed_or_counted():
    failures = ([0] * 6 + [1, 2], np.linspace(0.1, 0.9, 8)[[0, 2, 3, 4, 5, 7, 1, 6]])
    listed = worst(histories_of([0] * 20, 0, 1, *failures))
    counted = worst(histories_of([0] * 4, 0, 1, *failures, window_count=[1.0, 1, 1, 17]))
    assert counted.to_numpy() == pytest.approx(listed.to_numpy())
    assert listed.filter(pl.col("is_significant"))["asset_id"].to_list() == [0]


def test_one_system_is_compared_with_nothing():
    assert worst(histories_of([0], 0, 9, [0] * 3, [1, 2, 3])).is_empty()


@pytest.mark.parametrize("assets", [30, 3000])
def test_one_bad_asset_shows_and_a_uniform_fleet_does_not(assets):
    found = shrinkage(np.random.default_rng(2), "Poisson", assets, runs=20)
    assert found.bad_asset > 3
    assert found.false_alarms <= 0.05
    # With the one gamma prior that is true here, the error is 0.35.
    assert found.gamma_error < 0.38


def test_a_bad_spell_of_one_asset_does_not_hide_it():
    asset, age = virtual_age_failures(np.random.default_rng(0), np.full(500, 0.4), 1.0, shape=1)
    asset, age = np.r_[asset, np.full(26, 500)], np.r_[age, np.linspace(0.6, 0.9, 26)]
    first, second = worst(histories_of([0] * 501, 0, 1, asset, age)).head(2).to_dicts()
    assert first["asset_id"] == 500
    assert 6 < first["shrunk_rate_ratio"] < first["rate_ratio"]
    assert second["shrunk_rate_ratio"] < 1.5
