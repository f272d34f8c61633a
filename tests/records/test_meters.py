"""Exposure from meter readings, in a table of their own or in the log."""

import pytest

from tests.records.projects import group_totals, note, rows, run_project

FILES = {
    "log.csv": """
        failed_at,subsystem,asset,meter
        2024-01-06 00:00,bogies,a,
        2024-01-06 00:00,engine,a,
        2024-01-06 00:00,nameless,,
        2024-01-03 00:00,logged,a,1200
        2024-01-08 00:00,logged,a,1700
        2024-01-06 08:00,slipped,a,
        """,
    "meters.csv": """
        Vehicle,Date,km,hours
        a,2024-01-01,1000,50
        a,2024-01-03,999999,70
        a,2024-01-11,3000,150
        spotless,2024-01-01,0,0
        spotless,2024-01-11,500,30
        typo,2024-01-11,500,30
        """,
    "slipped.csv": """
        asset,read_at,meter
        a,2024-01-01,1000
        a,2024-01-11,2000
        b,2024-01-01,1000
        b,2024-01-11,20000
        """,
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    read = {"meter_readings": "meters.csv"}
    return run_project(
        tmp_path_factory.mktemp("meters"),
        FILES,
        observation={"from": "2024-01-01", "through": "2024-01-10", "time_unit": "km"},
        subsystems={
            "bogies": read,
            "engine": {**read, "time_unit": "operating_hours"},
            "nameless": read,
            "logged": {"fleet_size": 2},
            "slipped": {"meter_readings": "slipped.csv"},
        },
    )


def age(run, subsystem):
    return rows(run, f"select min(age) from failures where subsystem = '{subsystem}'")[0][0]


def test_an_asset_whose_meter_ran_counts_though_it_never_failed(run):
    assert group_totals(run)["bogies"] == group_totals(run)["nameless"] == (1, 2000 + 500)
    assert ": typo." in note(run, "unused_readings")


def test_each_unit_takes_its_own_column(run):
    assert group_totals(run)["engine"] == (1, 100 + 30)


def test_age_is_the_meter_between_readings_that_agree(run):
    assert (age(run, "bogies"), age(run, "engine")) == pytest.approx((2000, 100))
    assert "row 3 of meters.csv" in note(run, "stray_readings")


def test_usage_beyond_the_readings_is_estimated_and_said_to_be(run):
    assert group_totals(run)["logged"] == (2, 2 * 10 * 100)
    assert age(run, "logged") == pytest.approx(200)
    assert "75.0% for logged." in note(run, "estimated_usage")


def test_a_slipped_digit_in_the_last_reading_is_warned_of(run):
    assert ": b (1,900 kilometres a day)." in note(run, "fast_meters")
