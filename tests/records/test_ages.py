"""Age logs and life tables: what their rows say was observed."""

import pytest

from tests.records.projects import all_histories, group_totals, note, outcomes, rows, run_project

LIFE_TABLE = "lifetime,event,count,component\n10,1,2,seal\n20,1,1,race\n50,0,7,\n"
FILES = {
    "ages.csv": """
        subsystem,asset,age,event,entry_age
        timed,a,10,1,
        timed,a,30,1,
        timed,a,100,0,
        timed,spotless,50,0,
        truncated,a,10,1,
        truncated,a,40,1,
        truncated,b,20,1,
        truncated,b,20,0,
        late,a,120,1,
        late,a,150,0,100
        intervals,a,10,1,0
        intervals,a,25,0,10
        intervals,a,60,0,50
        odd,a,0,1,
        odd,a,5,0,
        odd,a,8,0,
        odd,a,9,1,
        late,a,90,0,
        """,
    "shared-ends.csv": """
        subsystem,asset,age (km),event
        doors,x,10,1
        brakes,y,30,1
        ,x,100,0
        ,y,200,0
        """,
    "bearings.csv": LIFE_TABLE,
    "bearings-copy.csv": LIFE_TABLE,
    "batteries.csv": "lifetime (months),event,component\n5,1,lead\n5,1,lead\n9,0,nickel\n",
}
SOURCES = [
    "ages.csv",
    "shared-ends.csv",
    {"path": "bearings*.csv", "subsystem": "bearings"},
    {"path": "batteries.csv", "subsystem": "batteries"},
]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return run_project(
        tmp_path_factory.mktemp("ages"), FILES, sources=SOURCES, max_quarantined_share=0.2
    )


@pytest.mark.parametrize(
    ("group", "failures", "exposure"),
    [
        ("timed", 2, 100 + 50),
        ("truncated", 3, 40 + 20),
        ("late", 1, 50),
        ("intervals", 1, 25 + 10),
        ("odd", 0, 8),
        # An end without a subsystem is one for all.
        ("doors", 1, 300),
        ("brakes", 1, 300),
        # No survivor names a component, so these are failure modes of the same units.
        ("bearings", 3, 390),
        ("bearings/seal", 2, 390),
        ("bearings/race", 1, 390),
        # A survivor does, so these are two populations.
        ("batteries/lead", 2, 10),
        ("batteries/nickel", 0, 9),
    ],
)
def test_failures_and_exposure(run, group, failures, exposure):
    assert group_totals(run)[group] == (failures, exposure)


def test_no_end_row_or_one_at_the_last_failure_means_failure_truncation(run):
    ends = "select subsystem, asset from exposure where ends_at_failure and asset is not null"
    assert rows(run, ends) == [("truncated", "a"), ("truncated", "b")]
    assert "truncated (2)" in note(run, "failure_truncated")


def test_rows_that_no_observation_can_hold_are_quarantined(run):
    refused = rows(run, "select source_row, rule from quarantine")
    assert refused == [
        (15, "failure_at_entry"),
        (18, "failure_after_end"),
        (19, "end_before_entry"),
    ]
    assert "latest is used: a." in note(run, "several_ends")


def test_a_life_table_given_twice_counts_once(run):
    assert outcomes(run)["in_another_export"] == 3


def test_the_unit_comes_from_the_name_of_the_column(run):
    units = "select distinct time_unit, 1 / units_per_hour from groups order by time_unit"
    assert rows(run, units) == [("hours", 1), ("kilometres", None), ("months", pytest.approx(730))]
    assert "taken to be in hours" in note(run, "time_unit")


def test_histories_weigh_a_life_tables_failures_by_their_count(run):
    histories = all_histories(run)
    [(seals,)] = rows(run, "select group_id from groups where component = 'seal'")
    is_seal = histories.window_group[histories.failure_window] == seals
    assert histories.failure_age[is_seal].tolist() == [10]
    assert histories.window_count[histories.failure_window[is_seal]].tolist() == [2]
