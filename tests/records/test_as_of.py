"""The log as of a day, against exports that were really cut on that day."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pytest
from polars.testing import assert_frame_equal

from railrel.errors import InputError
from railrel.steps.runner import run_stages, stages_for
from tests.pipeline_runs import new_run
from tests.records.projects import group_totals, note, outcomes, rows, write_project

START = datetime(2023, 1, 1)
COMPARED = (
    *("groups", "exposure", "failures", "quarantine", "unmapped_codes"),
    *("reliability_parameters", "period_reliability", "change_points", "forecasts", "availability"),
)
LOG = """
    failed_at,subsystem,asset,downtime
    2024-01-02 10:00,doors,a,1
    2024-01-05 10:00,doors,b,2
    2024-01-10 23:00,doors,a,3
    2024-01-11 00:00,doors,c,4
    2024-01-20 10:00,brakes,a,5
"""


def run_as_of(folder, day, files, tables=("groups",), **settings):
    files = {"log.csv": files} if isinstance(files, str) else files
    run = new_run(write_project(folder, files, settings))
    run.project = replace(run.project, as_of=day and date.fromisoformat(str(day)))
    run_stages(stages_for(tables), run)
    return run


def exports_at(end, seed):
    """A simulated railway's files as they would have been written at `end`."""
    chance = random.Random(seed)

    def at(day):
        return START + timedelta(minutes=round(1440 * day))

    def known(moment):
        return f"{moment:%Y-%m-%d %H:%M}" if moment < end else ""

    log, register, meters = [], [], []
    for number in range(12):
        subsystem = ("doors", "bogies", "radio")[number % 3]
        entered = chance.uniform(-300, 0) if number < 6 else chance.uniform(0, 600)
        retired = entered + chance.uniform(350, 1200)
        asset = f"u{number}"
        if subsystem != "radio" and at(entered) < end:
            register.append(f"{subsystem},{asset},{known(at(entered))},{known(at(retired))}")
        readings = [(at(day), 2 * day**1.5) for day in range(0, 730, 45)]
        if subsystem == "bogies":
            meters += [f"{asset},{known(when)},{km:.0f}" for when, km in readings if when < end]
        for index in range(14):
            day = chance.uniform(max(entered, 0), min(retired, 730))
            restored = at(day + chance.uniform(0, 40))
            delay = "x" if chance.random() < (0.9 if day > 650 else 0.03) else index
            cells = f"{asset}-{index},{subsystem},part {int(day // 250)},{asset},{delay}"
            if at(day) < end:
                log.append(f"{known(at(day))},{known(restored)},{cells}")
    header = "failed_at,restored_at,record_id,subsystem,component,asset,delay_minutes"
    return {
        "log.csv": "\n".join([header, *sorted(log)]),
        "assets.csv": "\n".join(["subsystem,asset,in_service_at,retired_at", *register]),
        "meters.csv": "\n".join(["asset,read_at,km", *meters]),
    }


@pytest.mark.parametrize("seed", [1, 2])
def test_it_equals_a_run_on_exports_cut_at_that_day(tmp_path, seed):
    day = START.date() + timedelta(days=random.Random(seed).randint(150, 640))
    observation = [{}, {"from": "2023-01-01", "through": "2024-12-31"}][seed % 2]
    observation |= {"exclude_downtime": seed > 1}
    settings = {
        "time_zone": "Pacific/Auckland",
        "asset_register": "assets.csv",
        "subsystems": {"bogies": {"time_unit": "km", "meter_readings": "meters.csv"}},
    }
    whole = exports_at(datetime.max, seed)
    cut = exports_at(datetime.combine(day, time()) + timedelta(days=1), seed)
    seen = run_as_of(tmp_path / "whole", day, whole, COMPARED, observation=observation, **settings)
    observation |= {"through": str(day)}
    then = run_as_of(tmp_path / "cut", None, cut, COMPARED, observation=observation, **settings)
    for table in COMPARED:
        tables = (run.warehouse.query(f"from {table} order by all") for run in (seen, then))
        # The text of a bad row is quoted as the file has it today.
        assert_frame_equal(*(each.drop("raw_record", strict=False) for each in tables))
    later = whole["log.csv"].count("\n") - cut["log.csv"].count("\n")
    assert outcomes(seen) == outcomes(then) | {"after_as_of": later}


def test_the_day_is_whole_and_a_repair_that_outlasts_it_is_open(tmp_path):
    run = run_as_of(tmp_path, "2024-01-10", LOG)
    assert group_totals(run) == {"doors": (3, 2 * 9 * 24)}
    assert rows(run, "select downtime_hours from failures order by failed_at") == [
        (1,),
        (2,),
        (None,),
    ]
    assert rows(run, "select rows_accepted, rows_excluded from ingest_log") == [(3, 2)]


def test_the_day_ends_on_the_projects_clock(tmp_path):
    log = "failed_at\n2024-01-02T00:00Z\n2024-01-10T14:59Z\n2024-01-10T15:00Z"
    run = run_as_of(tmp_path, "2024-01-10", log, time_zone="Asia/Tokyo")
    assert outcomes(run) == {"failure": 2, "after_as_of": 1}


def test_a_later_correction_does_not_withdraw_the_record(tmp_path):
    files = {
        "log1.csv": "record_id,failed_at\n1,2024-01-02\n2,2024-01-05",
        "log2.csv": "record_id,failed_at\n1,2024-01-02\n2,2024-02-05",
    }
    assert group_totals(run_as_of(tmp_path, "2024-01-10", files)) == {"all": (2, 9 * 24)}


def test_a_row_without_a_date_is_later_if_its_neighbours_are(tmp_path):
    days = ["2024-01-02", "soon", "2024-01-05", "2024-02-01", *["never"] * 20, "2024-02-09", "?x"]
    log = "\n".join(["failed_at,asset", *(f"{day},a" for day in days)])
    run = run_as_of(tmp_path, "2024-01-10", log)
    assert outcomes(run) == {"failure": 2, "failed_at_unreadable": 1, "after_as_of": 23}


def test_a_log_goes_on_in_a_later_source_and_one_that_had_ended_is_not_stretched(tmp_path):
    files = {
        "old.csv": "failed_at,subsystem\n2024-01-01,doors",
        "new.csv": "failed_at,subsystem\n2024-03-01,doors",
        "ended.csv": "failed_at,subsystem\n2024-01-01,radio\n2024-01-04,radio",
    }
    run = run_as_of(tmp_path, "2024-01-10", files, sources=list(files))
    assert group_totals(run) == {"doors": (1, 240), "radio": (2, 96)}
    assert "ended by 2024-01-04, before 2024-01-10" in note(run, "log_ended")
    assert "doors" not in note(run, "log_ended")


def test_a_subsystem_whose_window_had_not_begun_is_left_out(tmp_path):
    run = run_as_of(tmp_path, "2024-01-20", LOG, subsystems={"brakes": {"from": "2024-02-01"}})
    assert list(group_totals(run)) == ["doors"]
    assert outcomes(run) == {"failure": 4, "outside_window": 1}


def test_what_names_a_group_yet_to_come_is_left_out_and_the_rest_stands(tmp_path):
    def system(name, block, **more):
        blocks = {"one": {"fitted": block}, "two": {"fitted": block}}
        return {"name": name, "blocks": blocks, "diagram": {"top": {"parallel": [*blocks]}}, **more}

    shared = {"pair": {"beta_factor": ["one", "two"], "beta": {"from_log": "both"}}}
    settings = {
        "subsystems": {"brakes": {"time_unit": "days"}},
        "analysis": {"groups": [{"subsystem": "brakes", "model": "hpp"}]},
        "common_cause": {"both": {"members": ["doors", "brakes"]}},
        "systems": [
            system("early", "doors"),
            system("late", "brakes"),
            system("coupled", "doors", dependence=shared),
        ],
        "allocation": {"alternatives": "offers.csv", "budget": 1, "mtbf_of": "fleet"},
        "targets": [{"subsystem": "brakes", "max_failure_rate": 1}],
    }
    offers = "subsystem,alternative,mtbf,cost,delay\nbrakes,keep,,0,\nbrakes,new,99,1,1"
    files = {"log.csv": LOG, "offers.csv": offers}
    tables = ("systems", "allocation_plans", "parameter_history")
    run = run_as_of(tmp_path, "2024-01-10", files, tables, **settings)
    assert rows(run, "select system from systems") == [("early",)]
    assert note(run, "not_yet_in_log").count("is left out, because as of 2024-01-10") == 7


def test_undated_sources_are_left_out_of_a_mixed_project(tmp_path):
    files = {"log.csv": LOG, "lives.csv": "lifetime,subsystem\n5,lamps\n7,lamps"}
    run = run_as_of(tmp_path, "2024-01-10", files, sources=list(files))
    assert list(group_totals(run)) == ["doors"]
    assert "2 rows" in note(run, "undated_for_as_of")


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        (LOG, "no record yet: its first is of 2024-01-02"),
        ("lifetime\n5\n7", "has no dates"),
        ("asset,age\na,5\na,7", "has no dates"),
    ],
)
def test_a_day_on_which_nothing_can_be_seen_is_refused(tmp_path, log, cause):
    with pytest.raises(InputError, match=cause):
        run_as_of(tmp_path, "2024-01-01", log)
