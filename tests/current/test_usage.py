"""Fleets on a kilometre clock whose usage differs between assets, or has changed."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from railrel.steps.fitted_models import FITTED_TABLES, load_fitted_models
from tests.pipeline_runs import build_tables

DAYS = np.arange(1460)
ASSETS = np.arange(20)[:, None]
START = datetime(2020, 1, 1)


def fleet(folder, daily_km, rate_per_km):
    """Its tables, and its true failures and kilometres on the last day."""
    generator = np.random.default_rng(3)
    daily_km = np.broadcast_to(daily_km, (len(ASSETS), len(DAYS)))
    meters = np.pad(daily_km.cumsum(axis=1), ((0, 0), (1, 0)))
    expected = daily_km * rate_per_km(meters[:, 1:])
    cells = np.repeat(np.arange(expected.size), generator.poisson(expected).ravel())
    assets, days = np.divmod(cells, len(DAYS))
    failures = [
        f"a{asset},{START + timedelta(day):%Y-%m-%d %H:%M},5"
        for asset, day in zip(assets, days + generator.random(len(days)), strict=True)
    ]
    readings = [
        f"a{asset},{START + timedelta(day):%Y-%m-%d %H:%M},{meters[asset, day]}"
        for asset in ASSETS.ravel()
        for day in range(0, len(DAYS) + 1, 20)
    ]
    (folder / "log.csv").write_text("\n".join(["asset,failed_at,delay_minutes", *failures]))
    (folder / "meters.csv").write_text("\n".join(["asset,read_at,km", *readings]))
    (folder / "project.yaml").write_text(
        "sources: log.csv\nobservation: {from: 2020-01-01, through: 2023-12-30, time_unit: km, "
        "meter_readings: meters.csv}"
    )
    run = build_tables(folder, "service_reliability", "forecasts", *FITTED_TABLES)
    return run, expected[:, -1].sum(), daily_km[:, -1].sum()


@pytest.mark.parametrize(
    ("daily_km", "rate_per_km"),
    [
        pytest.param(
            np.where((ASSETS < 10) & (DAYS >= 700), 0, 500),
            lambda _: np.where(DAYS < 1000, 1e-4, 3e-4),
            id="half stored, then a new fault",
        ),
        pytest.param(np.where(DAYS < 1080, 300, 900), lambda _: 1e-4, id="usage tripled"),
        pytest.param(
            np.where(ASSETS < 5, 1500, 100), lambda km: 2e-10 * km, id="the busiest wear most"
        ),
    ],
)
def test_the_rate_and_the_year_ahead_follow_the_usage_of_today(tmp_path, daily_km, rate_per_km):
    run, failures, km = fleet(tmp_path, daily_km, rate_per_km)
    value = run.warehouse.value
    rate = value("select current_failure_rate from reliability_parameters")
    assert rate == pytest.approx(failures / km, rel=0.12)
    a_year = value("select failures_per_year from service_reliability")
    assert a_year == pytest.approx(365 * failures, rel=0.12)
    # Wear goes on over the year, by an eighth at most. The forecast takes a step for wear too.
    if not value("select is_poor_fit from reliability_parameters"):
        assert value("select predicted_failures from forecasts") == pytest.approx(a_year, rel=0.2)
    (fit,) = run.once(load_fitted_models).values()
    assert fit.units_per_hour == pytest.approx(km / 20 / 24, rel=0.01)


def test_a_backtest_holds_out_what_happened_after_its_day(tmp_path):
    run, *_ = fleet(tmp_path, np.where(DAYS < 900, 900, 100), lambda _: 1e-4)
    actual, later = run.warehouse.query(
        "select actual_failures, (select count(*) from failures where failed_at > cut_off_at) "
        "from backtests"
    ).row(0)
    assert actual == later
