from unittest.mock import patch

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal
from scipy import stats

from benchmarks.fleet_statistics import mean_cumulative_coverage
from benchmarks.simulated_fleets import histories_of, life_table, virtual_age_failures
from railrel.stats.fleet import kaplan_meier, mean_cumulative
from railrel.stats.fleet.gap_samples import MOST_LAG_PAIRS
from railrel.stats.fleet.mean_cumulative import MOST_STEPS, Staircase, mean_cumulative_function
from railrel.stats.fleet.summary import summarise_fleets


def survey(histories):
    return summarise_fleets(histories, 0.95, seed=1)


def lawless_nadeau(histories, group, age):
    """The mean and its variance, straight from the definition."""
    h = histories
    windows = np.flatnonzero(h.window_group == group)
    mean, residual, units = 0.0, np.zeros(len(h.window_group)), np.zeros(len(h.window_group))
    units[h.window_asset] = h.window_count
    for window, time in zip(h.failure_window, h.failure_age, strict=True):
        if window in windows and time <= age:
            open_ = windows[(h.window_start[windows] < time) & (time <= h.window_end[windows])]
            at_risk = h.window_count[open_].sum()
            mean += 1 / at_risk
            residual[h.window_asset[window]] += 1 / at_risk
            residual[h.window_asset[open_]] -= 1 / at_risk**2
    return mean, (units * residual**2).sum()


@settings(derandomize=True, deadline=None, database=None, max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from([20, 300]))
def test_robust_variance_with_ties_late_entry_holes_and_counts(seed, failures):
    generator = np.random.default_rng(seed)
    edges = np.sort([generator.choice(30, 4, replace=False) for _ in range(12)]).reshape(-1, 2)
    count = np.repeat([1, 1, 1, 1, 1, 7] * 2, 2).astype(float)
    window = generator.choice(np.flatnonzero(count == 1), failures)
    age = generator.integers(edges[window, 0] + 1, edges[window, 1] + 1)
    rows = np.arange(24)
    histories = histories_of(rows // 12, *edges.T, window, age, asset=rows // 2, window_count=count)
    with patch.object(mean_cumulative, "FEWEST_ASSETS_FOR_ROBUST_BOUNDS", 1):
        curves = mean_cumulative_function(Staircase.of(histories), 0.95)
    assert curves["is_robust"].any()
    for row in curves.gather_every(3).iter_rows(named=True):
        mean, variance = lawless_nadeau(histories, row["group_id"], row["age"])
        assert row["mean_failures"] == pytest.approx(mean)
        if row["is_robust"]:
            assert row["standard_error"] ** 2 == pytest.approx(variance)


@pytest.mark.parametrize("fleet", ["Poisson", "unequal", "repeat failures", "one outlasts"])
def test_mean_cumulative_bounds_cover_the_truth(fleet):
    assert 0.9 <= mean_cumulative_coverage(np.random.default_rng(1), fleet, 20, runs=300) <= 0.99


def test_one_asset_has_exact_poisson_bounds():
    last = survey(histories_of([0], 0, 50, [0] * 4, [0, 10, 10, 50])).cumulative_failures[-1]
    assert last.select("age", "mean_failures", "is_robust").row(0) == (50, 4, False)
    assert last["mean_failures_lower"][0] == pytest.approx(stats.chi2.ppf(0.025, 8) / 2)
    assert last["mean_failures_upper"][0] == pytest.approx(stats.chi2.ppf(0.975, 10) / 2)


@pytest.mark.parametrize("ages", [[2.0, 8.0], [np.nan, np.nan]])
def test_failures_of_no_known_asset_count_for_the_fleet(ages):
    histories = histories_of(
        [0] * 4, 0, 10, [0, 1], [3, 4], unassigned_group=[0, 0], unassigned_age=ages
    )
    assert survey(histories).cumulative_failures["mean_failures"][-1] == pytest.approx(1)


def test_kaplan_meier_agrees_with_lifelines_under_truncation_ties_and_counts():
    from lifelines import KaplanMeierFitter

    generator = np.random.default_rng(3)
    entry = generator.integers(0, 8, 200) * (generator.random(200) < 0.6)
    time = entry + generator.integers(1, 25, 200)
    failed, count = generator.random(200) < 0.6, generator.integers(1, 5, 200)
    group = np.arange(200) // 100
    curves = survey(life_table(group, time, failed, count, entry)).survival_curves
    for (index,), curve in curves.group_by("group_id"):
        rows = np.repeat(np.arange(200), count * (group == index))
        peer = KaplanMeierFitter().fit(time[rows], failed[rows], entry=entry[rows])
        curve = curve.filter(pl.col("survival") > 0)
        times = curve["time"].to_list()
        assert curve["survival"].to_list() == pytest.approx(list(peer.predict(times)))
        bounds = curve.select("survival_lower", "survival_upper").to_numpy()
        assert bounds == pytest.approx(peer.confidence_interval_.loc[times].to_numpy())


def test_plotting_positions_of_a_complete_sample_are_hazens():
    curve = survey(life_table([0] * 4, [3, 1, 4, 2], [True] * 4)).survival_curves
    assert curve["plotting_position"].to_list() == pytest.approx([1 / 8, 3 / 8, 5 / 8, 7 / 8])


@pytest.mark.parametrize(
    ("calendar", "steps", "pairs"),
    [(False, [(2, 5), (4, 3), (7, 1)], [(7, 2), (2, 4)]), (True, [(2, 3), (4, 1)], [(2, 4)])],
)
def test_the_first_stretch_is_a_gap_only_for_a_new_asset(calendar, steps, pairs):
    found = survey(histories_of([0, 0], 0, [16, 5], [0] * 3, [7, 9, 13], calendar=calendar))
    assert found.survival_curves.select("time", "at_risk").rows() == steps
    assert found.lag_pairs.select("gap", "next_gap").rows() == pairs


def test_failures_on_one_date_are_no_gap_of_zero():
    histories = histories_of(
        [0], 0, 240, [0] * 4, [12, 12, 60, 132], calendar=True, resolution=[24.0]
    )
    curve = survey(histories).survival_curves
    assert curve.select("time", "at_risk").rows() == [(12, 4), (48, 3), (72, 2)]


def test_a_huge_group_is_sampled_without_bias_and_thinned(monkeypatch):
    monkeypatch.setattr(kaplan_meier, "MOST_GAPS", 5_000)
    asset, age = virtual_age_failures(np.random.default_rng(0), np.ones(20_000), 2.0, shape=2)
    found = survey(histories_of([0] * 20_000, 0, 2, asset, age))
    curve = found.survival_curves
    assert curve["is_sampled"].all()
    assert curve["survival"].to_numpy() == pytest.approx(np.exp(-(curve["time"] ** 2)), abs=0.02)
    assert kaplan_meier.MOST_POINTS / 2 < curve.height <= kaplan_meier.MOST_POINTS
    assert curve["plotting_position"][0] < 1e-3
    assert found.lag_pairs.height == MOST_LAG_PAIRS
    assert found.cumulative_failures.height == MOST_STEPS + 1
    assert found.cumulative_failures["failures"][-1] == len(age)


def test_batches_do_not_change_the_results(monkeypatch):
    generator = np.random.default_rng(5)
    asset, age = virtual_age_failures(generator, generator.uniform(0.2, 2, 60), 4.0, 2, 0.3)
    histories = histories_of(np.arange(60) // 10, 0, 4, asset, age)
    whole = survey(histories)
    monkeypatch.setattr("railrel.stats.fleet.summary._BATCH_ROWS", 100)
    for name, frame in vars(survey(histories)).items():
        assert_frame_equal(frame, getattr(whole, name), rel_tol=1e-9, abs_tol=1e-12)
