"""Overlapping exports, corrections, identical rows and bursts of reports."""

import pytest

from tests.records.projects import group_totals, note, outcomes, refusal, rows, run_project


@pytest.fixture(scope="module")
def by_id(tmp_path_factory):
    files = {
        "log-1.csv": """
            record_id,failed_at,subsystem,delay_minutes,status
            1,2024-01-01 08:00,doors,5,open
            2,2024-01-02 08:00,doors,5,open
            3,2024-01-03 08:00,doors,5,open
            4,2024-01-04 08:00,doors,5,open
            5,2024-01-05 08:00,doors,5,open
            ,2024-01-06 08:00,doors,5,open
            """,
        "log-2.csv": """
            status,delay_minutes,subsystem,failed_at,record_id
            closed,5,doors,2024-01-01 08:00,1
            open,50,brakes,2024-01-02 09:00,2
            cancelled,5,doors,2024-01-03 08:00,3
            open,five,doors,2024-01-04 08:00,4
            open,5,doors,2024-01-06 08:00,
            open,7,doors,2024-01-07 08:00,7
            open,9,doors,2024-01-07 08:00,7
            """,
    }
    exclude = {"reason": "cancelled", "where": {"status": "cancelled"}}
    folder = tmp_path_factory.mktemp("ids")
    return run_project(folder, files, exclude=exclude, max_quarantined_share=0.09)


def failure(run, record_id):
    columns = "source_file, subsystem, delay_minutes"
    return rows(run, f"select {columns} from failures where record_id = '{record_id}'")


def test_a_record_in_two_exports_counts_once_with_or_without_an_id(by_id):
    assert failure(by_id, 1) == [("log-1.csv", "doors", 5)]
    assert rows(by_id, "select count(*) from failures where record_id is null") == [(1,)]


def test_a_later_correction_wins_even_if_it_cancels_the_failure(by_id):
    assert failure(by_id, 2) == [("log-2.csv", "brakes", 50)]
    assert failure(by_id, 3) == []
    assert "2 rows" in note(by_id, "corrected_later")


def test_a_damaged_copy_is_quarantined_and_loses_nothing(by_id):
    assert failure(by_id, 4) == [("log-1.csv", "doors", 5)]
    assert "For 1 of them, another export's record" in note(by_id, "no_bad_rows")


def test_two_versions_in_one_export_count_once_and_are_reported(by_id):
    assert failure(by_id, 7) == [("log-2.csv", "doors", 9)]
    conflict = "select source_row, detail from quarantine where rule = 'conflicting_record_id'"
    [(row, detail)] = rows(by_id, conflict)
    assert row == 7
    assert detail.startswith("Row 8 has the same record_id, 7")


def test_every_row_is_accounted_for(by_id):
    counts = "rows_read, rows_accepted, rows_duplicate, rows_excluded, rows_quarantined"
    assert rows(by_id, f"select {counts} from ingest_log") == [(6, 4, 2, 0, 0), (7, 2, 2, 1, 2)]


TWINS = "failed_at,asset,remark\n" + "2024-01-01,a,stuck\n" * 2 + "2024-01-01,a,slow\n"
OVERLAPPING_TWINS = {"log-1.csv": TWINS, "log-2.csv": TWINS + "2024-01-01,a,stuck\n"}


def test_identical_rows_of_one_export_are_kept_and_reported(tmp_path):
    run = run_project(tmp_path, OVERLAPPING_TWINS)
    assert outcomes(run) == {"failure": 4, "in_another_export": 3}
    assert "log-1.csv (1, first at row 3)" in note(run, "identical_rows")


def test_identical_rows_can_be_dropped(tmp_path):
    run = run_project(tmp_path, OVERLAPPING_TWINS, duplicates={"identical_rows": "drop"})
    assert outcomes(run) == {"failure": 2, "in_another_export": 3, "identical_row": 2}


ONE_MORE_COLUMN = {
    "log-1.csv": "failed_at,asset,depot\n2024-01-01,a,test\n2024-01-01,a,north\n",
    "log-2.csv": "failed_at,asset,depot,crew\n2024-01-01,a,north,7\n2024-01-02,a,north,7\n",
}
NO_TESTS = {"where": {"depot": "test"}}


def test_records_that_differ_only_in_other_cells_are_warned_of(tmp_path):
    run = run_project(tmp_path, ONE_MORE_COLUMN, exclude=NO_TESTS)
    assert outcomes(run)["failure"] == 3
    assert "log-1.csv and log-2.csv (1)" in note(run, "near_duplicates")


def test_matched_by_roles_an_excluded_row_does_not_stand_for_a_failure(tmp_path):
    duplicates = {"match_by": "roles", "identical_rows": "drop"}
    run = run_project(tmp_path, ONE_MORE_COLUMN, exclude=NO_TESTS, duplicates=duplicates)
    assert outcomes(run) == {"failure": 2, "in_another_export": 1, "depot is test": 1}


def numbered_again(count):
    return {
        f"log-{month}.csv": "record_id,failed_at\n"
        + "".join(f"{day},2024-0{month}-0{day}\n" for day in range(1, count + 1))
        for month in (1, 2)
    }


def test_ids_that_start_again_in_each_export_are_not_taken_for_corrections(tmp_path):
    message = refusal(tmp_path, numbered_again(3))
    assert "3 of the 3 record ids" in message
    assert "match_by: content" in message
    run = run_project(tmp_path, numbered_again(3), duplicates={"match_by": "content"})
    assert outcomes(run) == {"failure": 6}


def test_a_few_ids_that_all_moved_are_corrections_with_a_warning(tmp_path):
    run = run_project(tmp_path, numbered_again(2))
    assert outcomes(run) == {"failure": 2, "corrected_later": 2}
    assert "taken as corrections" in note(run, "reused_ids")


def test_reports_within_the_limit_of_the_one_before_are_one_failure(tmp_path):
    log = """
        failed_at,subsystem,component,asset,downtime,delay_minutes
        2024-01-01 08:00,doors,lock,a,0.1,1
        2024-01-01 08:30,doors,lock,a,2,2
        2024-01-01 09:00,doors,lock,a,0.5,4
        2024-01-01 09:31,doors,lock,a,1,8
        2024-01-01 08:10,doors,motor,a,1,1
        2024-01-01 08:10,doors,lock,b,1,1
        2024-01-01 08:10,doors,lock,0,1,1
        2024-01-01 08:11,doors,lock,0,1,1
        2024-01-01 08:10,brakes,pad,a,1,1
        2024-01-01 08:11,brakes,pad,a,1,1
        """
    run = run_project(tmp_path, log, subsystems={"doors": {"merge_within_minutes": 30}})
    merged = "select failed_at::time::varchar, report_count, downtime_hours, delay_minutes"
    assert rows(run, f"{merged} from failures where report_count > 1") == [("08:00:00", 3, 2.5, 7)]
    assert outcomes(run) == {"failure": 8, "merged_repeat": 2}
    assert group_totals(run)["brakes"] == (2, 24)
