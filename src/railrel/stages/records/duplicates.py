"""Records that more than one export holds, and rows that repeat within one."""

from railrel.errors import InputError
from railrel.stages.records.verdicts import add_verdicts, set_variable
from railrel.stages.records.wording import counted, some_of
from railrel.stages.stage import Run
from railrel.warehouse.database import read_sql


def judge_duplicates(run: Run) -> None:
    settings = run.project.settings.duplicates
    warehouse = run.warehouse
    set_variable(run, "match_by", settings.match_by or "record_id")
    warehouse.define_temporary("keyed_records")
    warehouse.build_temporary("repeated_records")
    if settings.match_by is None:
        _refuse_reused_ids(run)
    add_verdicts(run, "repeated_ids")
    add_verdicts(run, "repeated_content", drop_identical=settings.identical_rows == "drop")
    if warehouse.value("select count(*) > 1 from source_files where layout = 'life_table'"):
        add_verdicts(run, "repeated_life_tables")


def _refuse_reused_ids(run: Run) -> None:
    pairs = run.warehouse.query(read_sql("reused_ids"))
    if pairs.height:
        pair = pairs.row(0, named=True)
        raise InputError(
            pair["source_file"],
            f"{pair['moved_ids']:,} of the {pair['shared_ids']:,} record ids that it shares with "
            f"{pair['earlier_file']}, such as {pair['example']}, stand for another time there",
            "If the ids start again in each export, set `duplicates: {match_by: content}`. "
            "If these rows are corrections, set `duplicates: {match_by: record_id}`.",
        )


def note_duplicates(run: Run) -> None:
    _note_identical_rows(run)
    if run.project.settings.duplicates.match_by != "roles" and _files_overlap(run):
        _note_near_duplicates(run)


def _note_identical_rows(run: Run) -> None:
    files = run.warehouse.query(read_sql("kept_identical_rows"))
    if files.height:
        places = (
            f"{file} ({count:,}, first at row {row})" for file, count, row in files.iter_rows()
        )
        run.note(
            "warning",
            "identical_rows",
            f"Kept as separate failures: {counted(int(files['row_count'].sum()), 'row')} identical "
            f"to another in the same file, in {some_of(places)}. If they are double entries, set "
            "`duplicates: {identical_rows: drop}`.",
        )


def _files_overlap(run: Run) -> bool:
    """Age logs have no dates to tell by."""
    return run.warehouse.value(
        "select count(*) > 0 from ingest_log as one, ingest_log as other "
        "where one.source_file < other.source_file "
        "and least(one.rows_accepted, other.rows_accepted) > 0 "
        "and coalesce(one.first_failed_at <= other.last_failed_at "
        "and other.first_failed_at <= one.last_failed_at, true)"
    )


def _note_near_duplicates(run: Run) -> None:
    pairs = run.warehouse.query(read_sql("near_duplicates"))
    if pairs.height:
        places = (f"{count:,} in {one} and {other}" for one, other, count in pairs.iter_rows())
        run.note(
            "warning",
            "near_duplicates",
            "Failures with the same time, asset and cause stand in two exports and were counted in "
            f"both, because their ids or other cells differ: {some_of(places, '; ')}. If they are "
            "the same failures, set `duplicates: {match_by: roles}`.",
        )
