from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest
import yaml

from benchmarks.simulated_fleets import virtual_age_failures
from tests.pipeline_runs import build_tables
from tests.shared_data import DATA, needs_shared_data

START = datetime(2021, 1, 1)


def tables_of(folder, log, **settings):
    pl.DataFrame(log).write_csv(folder / "log.csv")
    (folder / "project.yaml").write_text(yaml.safe_dump({"sources": "log.csv", **settings}))
    run = build_tables(folder, "forecasts", "worst_assets", "availability")
    return run, lambda table: run.warehouse.query(f"from {table}")


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    """Thirty cars for four years. Car 7 has bad doors, and the brakes fail six times as often
    in the last year. Car 29 was retired and car 30 never failed."""
    folder = tmp_path_factory.mktemp("fleet")
    generator = np.random.default_rng(0)
    rows = []
    for subsystem, scale, start, end in (
        ("doors", np.where(np.arange(30) == 7, 20.0, 200.0), 0, 1461),
        ("brakes", np.full(30, 300.0), 0, 1096),
        ("brakes", np.full(30, 50.0), 1096, 1461),
    ):
        cars, days = virtual_age_failures(generator, scale, end, shape=1, start=start)
        rows += [
            {
                "subsystem": subsystem,
                "asset": f"car {car}" if generator.random() < 0.97 else None,
                "failed_at": START + timedelta(seconds=int(day * 86_400)),
            }
            for car, day in zip(cars, days, strict=True)
            if car != 29 or day < 700
        ]
    register = [f"car {car},{'2022-12-31' if car == 29 else ''}" for car in range(31)]
    (folder / "cars.csv").write_text("\n".join(["asset,retired_at", *register]))
    observation = {"from": "2021-01-01", "through": "2024-12-31"}
    return tables_of(folder, rows, observation=observation, asset_register="cars.csv")


def test_the_bad_car_is_named(fleet):
    named = fleet[1]("worst_assets").filter("is_significant")
    assert named.select("subsystem", "asset").rows() == [("doors", "car 7")]


def test_the_backtest_counts_the_last_year_and_reports_its_miss(fleet):
    run, table = fleet
    cut_off = datetime(2024, 1, 2)
    actual = table("failures").filter(pl.col("failed_at") > cut_off)["subsystem"].value_counts()
    rows = table("backtests")
    assert rows["cut_off_at"].to_list() == [cut_off] * 2
    assert sorted(actual.rows()) == rows.select("subsystem", "actual_failures").rows()
    assert rows["is_within_bounds"].to_list() == [False, True]
    (note,) = (note for note in run.notes if note["topic"] == "backtest")
    assert (note["level"], "1 of 2 groups: brakes" in note["message"]) == ("warning", True)


def test_the_backtests_errors_are_told(fleet):
    run, table = fleet
    rows = table("backtests")
    constant = (rows["constant_rate_failures"] - rows["actual_failures"]).abs().sum()
    (message,) = (note["message"] for note in run.notes if note["topic"] == "backtest error")
    assert f"held out {rows['actual_failures'].sum()} failures of 2 subsystems" in message
    assert f"a constant rate by {constant:.0f}." in message


def test_the_forecast_follows_the_new_rate_for_the_cars_in_service(fleet):
    brakes = fleet[1]("forecasts").row(0, named=True)
    assert (brakes["assets_in_service"], brakes["forecast_to"]) == (30, datetime(2026, 1, 1))
    assert brakes["predicted_failures"] == pytest.approx(29 * 365 / 50, rel=0.3)
    assert brakes["constant_rate_failures"] < 90


def test_the_curve_ends_at_the_last_date_with_all_failures(fleet):
    last = fleet[1]("cumulative_failures").group_by("subsystem", maintain_order=True).last()
    assert last["observed_at"].to_list() == [datetime(2025, 1, 1)] * 2
    assert last["failures"].to_list() == fleet[1]("groups")["failures"].to_list()


def test_availability_counts_overlapping_outages_once(tmp_path):
    log = {
        "asset": ["a", "a", "a", "b", "b"],
        "component": ["x", "y", "y", "x", "x"],
        "failed_at": [START + timedelta(hours=hour) for hour in (10, 12, 18, 11, 236)],
        "downtime": [10.0, 2.0, 6.0, 2.0, 30.0],
    }
    _, table = tables_of(tmp_path, log, observation={"from": "2021-01-01", "through": "2021-01-10"})
    whole, x, _ = table("availability").iter_rows(named=True)
    assert (whole["mttr_hours"], whole["median_repair_hours"], x["mttr_hours"]) == (10, 6, 14)
    assert whole["availability"] == pytest.approx(96 / 106)
    assert whole["uptime_share"] == pytest.approx(1 - (14 + 2 + 4) / 480)
    assert whole["mttr_hours_lower"] < 10 < whole["mttr_hours_upper"]
    assert (whole["reason"], x["mttr_hours_lower"]) == (None, None)
    assert "5 timed repairs" in x["reason"]


def test_an_unused_horizon_and_a_curve_that_dies_early_are_warned_of(tmp_path):
    log = {"lifetime": [2, 8, 9, 11], "entry_age": [0, 5, 5, 6]}
    run, _ = tables_of(tmp_path, log, forecast={"horizon_days": 30})
    warnings = {note["topic"]: note["message"] for note in run.notes if note["level"] == "warning"}
    assert "Set horizon_age" in warnings["forecast"]
    assert "falls to 0" in warnings["survival curve"]


@needs_shared_data
def test_every_reference_value_of_the_mean_cumulative_function_agrees(tmp_path):
    reference = DATA / "reference"
    expected = pl.read_csv(reference / "expected.csv").filter(
        pl.col("quantity").str.contains("mcf")
    )
    assert expected.height == 20
    logs = [
        pl.read_csv(reference / f"{name}.csv", infer_schema=False).with_columns(
            subsystem=pl.lit(name)
        )
        for name in expected["dataset"].unique()
    ]
    curves = tables_of(tmp_path, pl.concat(logs))[1]("cumulative_failures")
    for name, quantity, value, tolerance in expected.drop("origin").rows():
        reached = curves.filter(pl.col("age") <= int(quantity.split("_")[-1]), subsystem=name)
        column = "standard_error" if "robust" in quantity else "mean_failures"
        assert reached[column][-1] == pytest.approx(value, abs=tolerance), (name, quantity)


AGES = {"one": [5], "tied": [5] * 30, "zero": [0] * 12, "tiny": np.arange(1, 30) ** 2 * 1e-9}


def test_degenerate_groups_get_reasons_and_meet_the_contracts(tmp_path):
    ages = pl.DataFrame(
        [(name, float(age)) for name, values in AGES.items() for age in values],
        schema=["subsystem", "time"],
        orient="row",
    )
    date = pl.lit(START) + pl.duration(days=pl.col("time").cast(pl.Int64))
    logs = {
        "dated": ages.select("subsystem", failed_at=date.dt.date(), downtime=0),
        "age": ages.with_columns(asset=pl.lit("a")),
        "huge": ages.with_columns(pl.col("time") * 1e18, asset=pl.lit("a")),
        "life": ages,
    }
    for layout, log in logs.items():
        log.with_columns(pl.col("subsystem") + f" {layout}").write_csv(tmp_path / f"{layout}.csv")
    settings = {"sources": [f"{layout}.csv" for layout in logs], "max_quarantined_share": 1}
    (tmp_path / "project.yaml").write_text(yaml.safe_dump(settings))
    run = build_tables(tmp_path, "forecasts", "worst_assets", "availability")
    warehouse = run.warehouse
    for name in ("forecasts", "backtests"):
        rows = warehouse.query(f"from {name}")
        assert rows.height == warehouse.row_count("groups") >= 9
        assert rows.filter(pl.col("method").is_null())["predicted_failures"].is_null().all()
    assert [note["level"] for note in run.notes if note["topic"] == "forecast"] == ["warning"]
    assert warehouse.query("from availability")["reason"].str.contains("Bounds need").all()
