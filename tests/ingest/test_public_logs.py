"""The public logs load as they come, with the row counts that their publishers give.

The Toronto exports are read by the test of their example project.
"""

from tests.ingest.exports import described
from tests.pipeline_runs import build_tables, railrel
from tests.shared_data import DATA, needs_shared_data

pytestmark = needs_shared_data


def proposed_and_run(name, folder):
    assert railrel("init", folder, DATA / "logs" / name) == 0
    return build_tables(folder, "failures")


def test_infrabel(tmp_path):
    query = proposed_and_run("infrabel", tmp_path).warehouse.query
    counts = "count(failed_at), count(delay_minutes), count(rule), bool_or(has_time_of_day)"
    assert query(f"select {counts} from records").rows() == [(738, 738, 0, False)]


def test_the_dutch_workbook_agrees_with_its_csv_twin_wherever_it_is_whole(tmp_path):
    run = proposed_and_run("dutch-railways", tmp_path)
    assert described(run, "rows_read") == [(5499,), (5168,), (5964,), (5964,)]
    # A spreadsheet cut 898 rows of the workbook off at a semicolon.
    rules = run.warehouse.query("select format, rule from records natural join source_files")
    assert rules.drop_nulls().rows() == [("workbook", "failed_at_required")] * 898
    twins = """select count(*) from records where rule is null
        group by record_id, failed_at, restored_at, downtime_hours, cause having count(*) = 2"""
    assert run.warehouse.query(twins).height == 5964 - 898
    assert run.warehouse.value("select count(*) from failures where year(failed_at) = 2024") == 5964
