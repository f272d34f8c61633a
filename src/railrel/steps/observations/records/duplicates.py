"""Records that more than one export holds, and rows that repeat within one."""

import numpy as np
import polars as pl

from railrel.errors import InputError
from railrel.steps.observations.records.verdicts import add_verdicts, set_variable
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql
from railrel.wording import counted, some_of

# Fewer moved ids than this may well be corrections, even if they are all that two exports share.
_MANY_MOVED_IDS = 3


def judge_duplicates(run: Run) -> None:
    settings = run.project.settings.duplicates
    warehouse = run.warehouse
    set_variable(run, "match_by", settings.match_by or "record_id")
    warehouse.define_temporary("keyed_records")
    if run.once(_find_repeated_records):
        if settings.match_by is None:
            _check_reused_ids(run)
        add_verdicts(run, "repeated_ids")
        add_verdicts(run, "repeated_content", drop_identical=settings.identical_rows == "drop")
    if warehouse.value("select count(*) > 1 from source_files where layout = 'life_table'"):
        add_verdicts(run, "repeated_life_tables")


def _find_repeated_records(run: Run) -> bool:
    """Whether any key repeats; if so, `repeated_records` is written."""
    # Sorting millions of distinct keys takes a fraction of the time and memory of grouping them.
    query = "select match_key from keyed_records where not is_nameless_unit"
    keys = np.sort(run.warehouse.query(query).to_series().to_numpy())
    repeats = keys[1:][keys[1:] == keys[:-1]]
    if len(repeats):
        run.warehouse.write_temporary("repeated_keys", pl.DataFrame({"match_key": repeats}))
        run.warehouse.build_temporary("repeated_records")
    return bool(len(repeats))


def _check_reused_ids(run: Run) -> None:
    pairs = run.warehouse.query(read_sql("reused_ids"))
    for earlier_file, file, shared, moved, example in pairs.iter_rows():
        error = InputError(
            file,
            f"{moved:,} of the {counted(shared, 'record id')} that it shares with {earlier_file}, "
            f"such as {example}, stand for another time there",
            "If the ids start again in each export, set `duplicates: {match_by: content}`. "
            "If these rows are corrections, set `duplicates: {match_by: record_id}`.",
        )
        if moved >= _MANY_MOVED_IDS:
            raise error
        run.note("warning", "reused_ids", f"{error} They are taken as corrections.")


def note_duplicates(run: Run) -> None:
    if run.once(_find_repeated_records):
        _note_identical_rows(run)
    if run.project.settings.duplicates.match_by != "roles" and _files_overlap(run):
        _note_near_duplicates(run)


def _note_identical_rows(run: Run) -> None:
    files = run.warehouse.query(read_sql("kept_identical_rows"))
    if files.height:
        places = (f"{file} ({count:,}, first at {at})" for file, count, at in files.iter_rows())
        run.note(
            "warning",
            "identical_rows",
            f"Kept as separate failures: {counted(int(files['row_count'].sum()), 'row')} identical "
            f"to another in the same file, in {some_of(places)}. If they are double entries, set "
            "`duplicates: {identical_rows: drop}`.",
        )


def _files_overlap(run: Run) -> bool:
    """Whether two files' dates overlap. Files without dates are taken to."""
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
        places = (f"{one} and {other} ({count:,})" for one, other, count in pairs.iter_rows())
        run.note(
            "warning",
            "near_duplicates",
            "Failures with the same time, asset and cause stand in two exports and were counted in "
            f"both, because their ids or other cells differ: {some_of(places)}. If they are "
            "the same failures, set `duplicates: {match_by: roles}`.",
        )
