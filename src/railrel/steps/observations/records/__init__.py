"""Every record judged: accepted, duplicate, excluded or quarantined."""

from railrel.ingest.records_view import define_records
from railrel.steps.observations.records.as_of import count_unseen_records, cut_records
from railrel.steps.observations.records.causes import map_causes
from railrel.steps.observations.records.checks import CHECKS
from railrel.steps.observations.records.duplicates import judge_duplicates
from railrel.steps.observations.records.notes import note_outcomes
from railrel.steps.observations.records.verdicts import add_verdicts, start_verdicts
from railrel.steps.observations.subsystems.finding import find_setups
from railrel.steps.stage import Run, Stage


def _build(run: Run) -> None:
    define_records(run.warehouse, run.cache)
    cut_records(run)
    start_verdicts(run)
    map_causes(run)
    run.warehouse.define_temporary("judged_records")
    judge_duplicates(run)
    verdicts = run.warehouse.row_count("verdicts")
    run.warehouse.build_temporary("daily_outcomes")
    _judge_against_observation(run)
    # Counting takes a pass over all records, so it is done again only if an outcome has changed.
    if run.warehouse.row_count("verdicts") > verdicts:
        run.warehouse.build_temporary("daily_outcomes")
    _write_tables(run)
    note_outcomes(run)


def _judge_against_observation(run: Run) -> None:
    setups = run.once(find_setups)
    warehouse = run.warehouse
    warehouse.build_temporary("registered_periods")
    if run.project.as_of or any(setup.can_leave_out_records for setup in setups):
        add_verdicts(run, "unobserved_records")
    if warehouse.row_count("registered_periods"):
        add_verdicts(run, "out_of_service_records")
    if not all(setup.is_dated for setup in setups):
        add_verdicts(run, "contradictory_ages")
    is_merging = any(setup.observation.merge_within_minutes is not None for setup in setups)
    warehouse.build_temporary("merged_reports", is_needed=is_merging)
    if is_merging:
        add_verdicts(run, "repeat_reports")


def _write_tables(run: Run) -> None:
    warehouse = run.warehouse
    warehouse.build_temporary("file_outcomes")
    count_unseen_records(run)
    warehouse.build("row_outcomes")
    warehouse.build("ingest_log")
    has_refusals = warehouse.value("select sum(rows_quarantined) > 0 from ingest_log")
    has_causes = run.project.settings.causes is not None
    # Each takes a pass over all records, even to find nothing.
    for table, can_have_rows in (("quarantine", has_refusals), ("unmapped_codes", has_causes)):
        if can_have_rows:
            warehouse.build(table)
        else:
            warehouse.write(table)


STAGE = Stage(
    "records",
    "records",
    {
        "row_outcomes": ("records", "source_files"),
        "ingest_log": ("row_outcomes", "source_files"),
        "quarantine": ("records", "source_files"),
        "unmapped_codes": ("records", "source_files"),
    },
    _build,
    CHECKS,
)
