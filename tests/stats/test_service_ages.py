"""A trend's MTBF is that of the assets in service, each at its own age."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from benchmarks.simulated_fleets import histories_of, virtual_age_failures
from railrel.families.log_linear import LogLinear
from railrel.families.weibull import PowerLaw
from railrel.stats.analysis import Override, analyse
from railrel.stats.layout import layout_of
from railrel.stats.service_ages import service_ages
from railrel.steps.fitted_models import FITTED_TABLES, load_fitted_models
from tests.pipeline_runs import build_tables
from tests.stats.samples import coverage


def ages_of(group, end, **given):
    histories = histories_of(group, 0, end, [], [], **given)
    return service_ages(histories, layout_of(histories))


@pytest.mark.parametrize(
    "model",
    [
        *(PowerLaw(shape=[shape], scale=[1e4]) for shape in (0.3, 0.8, 2.5, 6)),
        *(LogLinear(intercept=[-8], slope=[slope]) for slope in (-3e-5, 3e-5)),
    ],
)
@pytest.mark.parametrize("spread", ["even", "logarithmic", "two batches"])
def test_condensed_ages_keep_the_mean_intensity(model, spread):
    share = np.random.default_rng(1).random(100_000)
    end = {
        "even": 1 + 3e5 * share,
        "logarithmic": 24 * 1e4**share,
        "two batches": np.where(share < 0.9, 1e4, 2.5e5) * (1 + share / 10),
    }[spread]
    ages = ages_of(np.zeros(len(end)), end)
    assert len(ages.age) <= 64
    assert ages.count.sum() == pytest.approx(len(end))
    counted = np.maximum(end, end.mean() / 100)
    assert ages.mtbf(model) == pytest.approx(1 / model.hazard(counted).mean(), rel=1e-3)


def test_an_asset_delivered_an_hour_ago_does_not_outweigh_its_fleet():
    model, fleet = PowerLaw(shape=[0.5], scale=[1e3]), np.linspace(1e4, 8e4, 100)
    before, after = (ages_of([0] * len(end), end).mtbf(model) for end in (fleet, [*fleet, 1]))
    assert 0.9 < after / before < 1


def test_only_the_last_window_of_an_asset_in_service_counts():
    ages = ages_of(
        [0, 0, 0, 0, 1, 1, 1],
        [5, 10, 90, 40, 0.1, 0.1, 0.1],
        asset=[0, 0, 1, 2, 3, 4, 5],
        window_ends_early=[True, False, True, False, False, False, False],
        window_count=[1.0, 1, 1, 7, 1, 1, 1],
    )
    assert [ages.of_group(group) for group in (0, 1)] == [{10: 1, 40: 7}, {0.1: 3}]


@pytest.mark.parametrize(("scale", "method"), [(3, "likelihood_ratio"), (0.8, "wald")])
def test_bounds_hold_the_rate_of_a_fleet_of_mixed_ages(scale, method):
    fleets, end = 300, np.array([2.0, 2, 3, 3, 4, 4, 5, 20])
    ends = np.tile(end, fleets)
    window, age = virtual_age_failures(
        np.random.default_rng(2), np.full(len(ends), scale), ends, shape=2, repair=1
    )
    histories = histories_of(np.arange(fleets).repeat(len(end)), 0, ends, window, age)
    found = analyse(histories, overrides=dict.fromkeys(range(fleets), Override("power_law")))
    truth = scale**2 / (2 * end.mean())
    assert np.mean(found.bounds_method == method) > 0.8
    assert np.median(found.mtbf.estimate) == pytest.approx(truth, rel=0.05)
    assert 0.92 < coverage(found.mtbf, truth) < 0.99
    assert 0.92 < coverage(found.own_bounds["power_law"]["mtbf"], truth) < 0.99


@pytest.mark.parametrize(
    ("retired", "days"),
    [(["2023-01-01", "", ""], [1461, 366]), (["2023-01-01", "2024-07-01", "2024-03-01"], [1277])],
)
def test_retired_assets_of_a_register_do_not_count(tmp_path, retired, days):
    entered = {"A": "2000-01-01", "B": "2021-01-01", "C": "2024-01-01"}
    register = [f"{a},{on},{off}" for (a, on), off in zip(entered.items(), retired, strict=True)]
    (tmp_path / "fleet.csv").write_text("\n".join(["asset,in_service_at,retired_at", *register]))
    rows = [f"A,{datetime(2020, 1, 5) + timedelta(days=20 * k)}" for k in range(50)]
    rows += ["B,2022-05-01 00:00:00", "B,2024-02-01 00:00:00"]
    (tmp_path / "log.csv").write_text("\n".join(["asset,failed_at", *rows]))
    (tmp_path / "project.yaml").write_text(
        "sources: log.csv\nasset_register: fleet.csv\n"
        "observation: {from: 2020-01-01, through: 2024-12-31}\n"
        "analysis: {groups: [{subsystem: all, model: power_law}]}"
    )
    (fit,) = load_fitted_models(build_tables(tmp_path, *FITTED_TABLES)).values()
    ages = np.array([*fit.ages])
    assert ages == pytest.approx(24 * np.sort(days), abs=24)
    assert fit.failure_rate == pytest.approx(PowerLaw(**fit.parameters).hazard(ages).mean())
