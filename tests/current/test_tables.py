"""period_reliability, change_points and the current figures, from exports."""

from datetime import date, datetime, timedelta

import numpy as np
import polars as pl
import pytest
from scipy import stats

from railrel.steps.fitted_models import load_fitted_models
from tests.pipeline_runs import build_tables
from tests.shared_data import needs_shared_data
from tests.toronto import toronto_run


def run_on(folder, settings, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text("\n".join(text.split()).replace("T", " ") + "\n")
    (folder / "project.yaml").write_text(f"sources: log.csv\n{settings}")
    return build_tables(folder, "period_reliability", "availability")


def months(run, column, component=None):
    rows = run.warehouse.query("from period_reliability order by month_start")
    return rows.filter(pl.col("component").eq_missing(component))[column].to_list()


def test_exposure_follows_the_register_gaps_and_the_clock_change(tmp_path):
    run = run_on(
        tmp_path,
        "time_zone: Europe/Berlin\nasset_register: fleet.csv\n"
        "observation: {from: 2023-01-15, through: 2023-05-31, "
        "gaps: {from: 2023-04-01, through: 2023-04-30}}",
        log="asset,failed_at,component a,2023-01-31T23:30,lock b,2023-02-01T00:10,motor "
        "a,2023-05-02T10:00,lock",
        fleet="asset,in_service_at,retired_at a,2020-01-01, b,2023-01-22,2023-03-10",
    )
    assert months(run, "month_start") == [date(2023, month, 1) for month in range(1, 6)]
    expected = [(17 + 10) * 24, 2 * 28 * 24, (31 + 10) * 24 - 1, 0, 31 * 24]
    assert months(run, "exposure") == months(run, "exposure", "lock") == expected
    assert months(run, "failures") == [1, 1, 0, 0, 1]
    assert months(run, "failures", "lock") == [1, 0, 0, 0, 1]


def test_exposure_follows_each_meter(tmp_path):
    run = run_on(
        tmp_path,
        "observation: {from: 2023-01-01, through: 2023-03-31, time_unit: km, "
        "meter_readings: meters.csv}",
        log="asset,failed_at a,2023-01-10 b,2023-03-05",
        meters="asset,read_at,meter a,2023-01-01T00:00,100 a,2023-02-01T00:00,5100 "
        "a,2023-03-01T00:00,5100 a,2023-04-01T00:00,5800 b,2023-01-01T00:00,0 "
        "b,2023-04-01T00:00,900",
    )
    assert months(run, "exposure") == pytest.approx([5310, 280, 1010])


def test_exposure_leaves_out_downtime_in_the_month_that_it_fell(tmp_path):
    run = run_on(
        tmp_path,
        "observation: {from: 2023-01-01, through: 2023-02-28, fleet_size: 3, "
        "exclude_downtime: true}",
        log="asset,failed_at,restored_at a,2023-01-31T20:00,2023-02-01T06:00",
    )
    assert months(run, "exposure") == pytest.approx([3 * 744 - 4, 3 * 672 - 6])


def test_an_undated_log_has_no_months(tmp_path):
    run = run_on(tmp_path, "", log="lifetime 3 5 8 13 21 34")
    assert run.warehouse.row_count("period_reliability") == 0
    row = run.warehouse.query("from reliability_parameters").row(0, named=True)
    assert (row["direction"], row["current_basis"]) == ("unknown", "model")
    for end in ("", "_lower", "_upper"):
        assert row[f"current_mtbf{end}"] == row[f"mtbf{end}"]


@pytest.mark.parametrize(("through", "is_warned"), [("2022-12-31", False), ("2023-01-31", True)])
def test_a_missing_last_month_is_named(tmp_path, through, is_warned):
    hours = np.random.default_rng(1).uniform(0, 2 * 8760, 1500)
    times = (f"{datetime(2021, 1, 1) + timedelta(hours=hour):%Y-%m-%dT%H:%M}" for hour in hours)
    run = run_on(
        tmp_path, f"observation: {{through: {through}}}", log=f"failed_at {' '.join(times)}"
    )
    assert ("quiet end" in [note["topic"] for note in run.notes]) == is_warned


@pytest.mark.parametrize(("day", "level"), [("10-20", "assumption"), ("12-30", "warning")])
def test_a_storm_is_named_and_warned_of_while_it_may_be_a_new_fault(tmp_path, day, level):
    hours = np.random.default_rng(1).uniform(0, 2 * 8760, 200)
    times = [f"{datetime(2021, 1, 1) + timedelta(hours=hour):%Y-%m-%dT%H:%M}" for hour in hours]
    times += [f"2022-{day}T10:{minute:02}" for minute in range(30)]
    run = run_on(tmp_path, "observation: {through: 2022-12-31}", log=f"failed_at {' '.join(times)}")
    assert [note["level"] for note in run.notes if note["topic"] == "storm"] == [level]


def test_an_old_fall_is_not_given_as_the_reason_for_a_new_rise(tmp_path):
    daily = np.select([np.arange(1826) < 900, np.arange(1826) < 1781], [3, 1], 3.5)
    days = np.repeat(np.arange(1826), np.random.default_rng(1).poisson(daily)).tolist()
    dates = (str(date(2019, 1, 1) + timedelta(day)) for day in days)
    run = run_on(tmp_path, "", log=f"failed_at {' '.join(dates)}")
    direction, note = run.warehouse.query(
        "select direction, current_note from reliability_parameters"
    ).row(0)
    assert direction == "worse"
    assert "lower since" not in note


@pytest.fixture(scope="module")
def tripled(tmp_path_factory):
    """A simulated failure every 100 hours, and three times as many from July 2023."""
    generator, start = np.random.default_rng(4), datetime(2020, 1, 1)
    turn, end = ((day - start).days * 24 for day in (datetime(2023, 7, 1), datetime(2024, 1, 1)))
    hours = [
        *generator.uniform(0, end, end // 100),
        *generator.uniform(turn, end, (end - turn) // 50),
    ]
    times = [start + timedelta(hours=hour) for hour in hours]
    log = " ".join(["failed_at", *(f"{time:%Y-%m-%dT%H:%M}" for time in times)])
    settings = "observation: {from: 2020-01-01, through: 2023-12-31}"
    return run_on(tmp_path_factory.mktemp("tripled"), settings, log=log), times


def test_the_rolling_year_has_exact_bounds(tripled):
    run, times = tripled
    count = sum(datetime(2021, 4, 1) <= time < datetime(2022, 4, 1) for time in times)
    row = run.warehouse.query("from period_reliability where month_start = '2022-03-01'")
    quantiles = [2 * count, stats.chi2.ppf(0.975, 2 * count + 2), stats.chi2.ppf(0.025, 2 * count)]
    found = row.select("rolling_mtbf", "rolling_mtbf_lower", "rolling_mtbf_upper").row(0)
    assert found == pytest.approx(2 * 8760 / np.array(quantiles))


def test_a_change_is_dated_sized_and_told(tripled):
    run, _ = tripled
    (change,) = run.warehouse.query("from change_points").to_dicts()
    assert change["changed_at"] == date(2023, 7, 1)
    assert change["rate_ratio_lower"] < 3 < change["rate_ratio_upper"] < 5
    (row,) = run.warehouse.query("from reliability_parameters").to_dicts()
    assert row["current_mtbf_lower"] < 100 / 3 < row["current_mtbf_upper"] < row["mtbf"]
    assert row["current_mtbf_lower"] * row["current_failure_rate_upper"] == pytest.approx(1)
    assert row["direction"] == "worse"
    assert "since about July 2023" in row["current_note"]


def test_systems_draw_the_rate_that_is_published(tripled):
    (fit,) = load_fitted_models(tripled[0]).values()
    stated = [fit.current.lower, fit.current.rate, fit.current.upper]
    assert fit.current.quantile(np.array([0.025, 0.5, 0.975])) == pytest.approx(stated, rel=1e-3)


@needs_shared_data
def test_toronto_is_given_as_it_is_now(tmp_path_factory):
    warehouse = toronto_run(tmp_path_factory).warehouse
    subsystems = warehouse.query(
        "select * from reliability_parameters inner join period_reliability using (group_id) "
        "where period_reliability.component is null and month_start = '2025-07-01'"
    )
    last_year = subsystems["rolling_mtbf"]
    assert last_year.is_between(*subsystems["current_mtbf_lower", "current_mtbf_upper"]).sum() == 4
    assert "better" not in subsystems["direction"]
    assert subsystems["current_failure_rate"].sum() == pytest.approx(0.231, rel=0.2)
    rise = warehouse.value(
        "select changed_at from change_points "
        "where subsystem = 'track' and component is null and is_latest and rate_ratio > 1"
    )
    assert date(2024, 5, 1) <= rise <= date(2024, 11, 1)
