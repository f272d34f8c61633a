import numpy as np
import polars as pl
import pytest
from scipy import optimize

from benchmarks.fleet_statistics import false_repair_findings, repair_time_coverage
from benchmarks.simulated_fleets import histories_of, virtual_age_failures
from railrel.stats.fleet.virtual_age import MOST_FAILURES, fit_repair_effects


def fleets(groups, assets, shape, repair, start=0.0, unit=1.0):
    count = groups * assets
    asset, age = virtual_age_failures(
        np.random.default_rng(1), np.ones(count), 3.0, shape, repair, start
    )
    return histories_of(np.arange(count) // assets, start * unit, 3 * unit, asset, age * unit)


def fit(histories):
    return fit_repair_effects(histories, 0.95, seed=1)


@pytest.mark.parametrize(
    ("shape", "repair", "start", "finding"),
    [
        (2.5, 0.3, 0, "imperfect"),
        (2.5, 0, 0, "as_good_as_new"),
        (2.5, 1, 0, "as_bad_as_old"),
        (3, 0.3, 1.5, "imperfect"),
    ],
)
def test_recovers_a_planted_repair_factor(shape, repair, start, finding):
    rows = fit(fleets(60, 40, shape, repair, start))
    assert rows["repair_factor"].median() == pytest.approx(repair, rel=0.15, abs=0.01)
    assert rows["shape"].median() == pytest.approx(shape, rel=0.06)
    for name, truth in (("repair_factor", repair), ("shape", shape)):
        covered = rows.select(pl.lit(truth).is_between(f"{name}_lower", f"{name}_upper").mean())
        assert covered.item() >= 0.85
    assert rows["finding"].mode().item() == finding


def test_a_constant_rate_says_nothing_of_repairs():
    assert (fit(fleets(100, 15, 1, 0))["finding"] == "no_ageing").mean() >= 0.9


def test_unequal_assets_are_not_taken_for_an_effect_of_repairs():
    assert false_repair_findings(np.random.default_rng(0), runs=60) <= 0.07


def test_unequal_assets_are_seen_in_the_sample_of_a_huge_fleet():
    generator = np.random.default_rng(0)
    failures = virtual_age_failures(generator, generator.lognormal(0, 0.7, 20_000), 3.0, shape=1)
    row = fit(histories_of([0] * 20_000, 0, 3, *failures)).row(0, named=True)
    assert (row["is_sampled"], row["finding"]) == (True, "undecided")
    assert "unequal rates" in row["reason"]


def test_renewal_of_a_falling_hazard_is_not_called_a_benefit():
    row = fit(fleets(1, 100, 0.6, 0)).row(0, named=True)
    assert row["finding"] == "as_good_as_new"
    assert "does harm" in row["reason"]


def test_agrees_with_a_general_optimiser_on_the_plain_likelihood():
    histories = fleets(1, 8, 2.2, 0.4)

    def log_likelihood(shape, scale, repair):
        total = 0.0
        for window in range(8):
            ages = np.r_[0, histories.failure_age[histories.failure_window == window]]
            start = repair * ages / scale
            end = start + np.diff(np.r_[ages, 3]) / scale
            total += np.log(shape / scale * end[:-1] ** (shape - 1)).sum()
            total -= (end**shape - start**shape).sum()
        return total

    def best(repair_limits):
        limits = [(0.2, 9), (0.2, 9), repair_limits]
        return optimize.minimize(lambda x: -log_likelihood(*x), [2, 1, 0.5], bounds=limits)

    peer, row = best((0, 1)), fit(histories).row(0, named=True)
    assert row["log_likelihood"] == pytest.approx(-peer.fun, abs=1e-5)
    assert [row["shape"], row["scale"], row["repair_factor"]] == pytest.approx(peer.x, rel=2e-3)
    at_bound = best((row["repair_factor_lower"],) * 2)
    assert 2 * (at_bound.fun - peer.fun) == pytest.approx(3.841, abs=0.05)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_time_unit_moves_only_the_scale(unit):
    plain, scaled = (fit(fleets(1, 10, 2.5, 0.3, unit=each)) for each in (1, unit))
    assert scaled["repair_factor"][0] == pytest.approx(plain["repair_factor"][0], rel=1e-4)
    assert scaled["scale"][0] == pytest.approx(plain["scale"][0] * unit, rel=1e-4)


def test_a_huge_group_is_fitted_on_a_sample_and_says_so():
    row = fit(fleets(1, 5_000, 2.5, 0.3)).row(0, named=True)
    assert (row["is_sampled"], row["failures_used"]) == (
        True,
        pytest.approx(MOST_FAILURES, rel=0.1),
    )
    assert row["repair_factor_lower"] < 0.3 < row["repair_factor_upper"]


@pytest.mark.parametrize(
    ("ages", "given", "reason"),
    [
        (range(1, 20), {}, "too regular"),
        ([1, 5, 6], {}, "Fewer than 10"),
        (range(1, 20), {"calendar": True}, "in-service dates"),
        (range(1, 20), {"unassigned_group": [0] * 5, "unassigned_age": [1.0] * 5}, "no asset"),
    ],
)
def test_a_group_without_an_estimate_has_a_reason(ages, given, reason):
    row = fit(histories_of([0], 0, 19.5, [0] * len(ages), ages, **given)).row(0, named=True)
    assert row["repair_factor"] is None
    assert reason in row["reason"]


def test_mttr_and_availability_bounds_cover_skewed_repair_times():
    for covered in repair_time_coverage(np.random.default_rng(2), repairs=25, sigma=1, runs=1000):
        assert 0.92 <= covered <= 0.99
