"""Cause codes mapped by rules and a table, and what becomes of the rest."""

import pytest

from tests.records.projects import group_totals, note, outcomes, rows, run_project

FILES = {
    "log.csv": """
        failed_at,cause,delay_minutes
        2024-01-01,DR1,1
        2024-01-02,dr 2,1
        2024-01-03,DR9,1
        2024-01-04,007,1
        2024-01-05,7,2
        2024-01-06,7,3
        2024-01-07,,4
        2024-01-10,TEST,1
        """,
    "codes.csv": """
        Code;Description;System;Part
        007;pad worn;brakes;pad
        DR9;brake interlock;Brakes;interlock
        7;not yet classed;;
        P1;never seen;power;
        """,
}
CAUSES = {"table": "codes.csv", "map": [{"codes": ["DR?", "XX*"], "subsystem": "doors"}]}
SETTINGS = {"exclude": {"where": {"cause": "TEST"}}, "max_quarantined_share": 1}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return run_project(tmp_path_factory.mktemp("causes"), FILES, causes=CAUSES, **SETTINGS)


def test_a_whole_code_wins_over_a_pattern_and_an_excluded_row_still_sets_the_window(run):
    failures = {"doors": 2, "Brakes": 2, "Brakes/interlock": 1, "Brakes/pad": 1}
    failures |= {"power": 0, "unassigned": 3}
    assert group_totals(run) == {name: (count, 240) for name, count in failures.items()}


def test_unmapped_codes_are_listed_with_their_counts(run):
    listed = rows(run, "select cause, row_count, delay_minutes from unmapped_codes")
    assert listed == [("7", 2, 5), (None, 1, 4)]
    assert "7 (2), no code (1)" in note(run, "unmapped_codes")
    assert "3 failures" in note(run, "no_subsystem")


def test_a_code_that_maps_nothing_is_warned_of(run):
    assert ": XX*." in note(run, "unused_codes")


@pytest.mark.parametrize(("fate", "quarantined"), [("exclude", 0), ("quarantine", 3)])
def test_unmapped_rows_can_be_set_aside(tmp_path, fate, quarantined):
    run = run_project(tmp_path, FILES, causes={**CAUSES, "unmapped": fate}, **SETTINGS)
    assert outcomes(run) == {"failure": 4, "unmapped_cause": 3, "cause is TEST": 1}
    assert run.warehouse.row_count("quarantine") == quarantined
    assert run.warehouse.row_count("unmapped_codes") == 2
