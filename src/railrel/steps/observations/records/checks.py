"""Checks that every row is accounted for, and that few are bad."""

import polars as pl

from railrel.steps.stage import Check, Finding, Run
from railrel.warehouse.database import read_sql
from railrel.wording import counted, some_of

_ROWS_SHOWN = 10
# A file with no more bad rows than this is judged with the others, unless it has no good row.
_FEW_ROWS = 10


def _rows_add_up(run: Run) -> Finding:
    files = run.warehouse.query(
        "from ingest_log "
        "where rows_read != rows_accepted + rows_duplicate + rows_excluded + rows_quarantined"
    )
    if files.is_empty():
        return Finding(True, "Every row read is accepted, duplicate, excluded or quarantined.")
    return Finding(
        False,
        f"its {counted(files['rows_read'][0], 'row')} are not all accounted for",
        "Delete the cache in the results folder and run again. If this stays, the fault is "
        "railrel's: please report it.",
        files["source_file"][0],
        files.head(_ROWS_SHOWN),
    )


def _lost_rows(run: Run) -> pl.DataFrame:
    """Bad and judged rows per file. A bad row with a good copy in another export is not counted."""
    files = run.warehouse.query(
        "select source_file, rows_quarantined as bad, rows_read - rows_excluded as judged "
        "from ingest_log"
    )
    if files.height == 1 or not files["bad"].sum():
        return files
    covered = run.warehouse.query(read_sql("bad_rows_with_good_copy"))
    return files.join(covered, on="source_file", how="left", maintain_order="left").with_columns(
        pl.col("bad") - pl.col("row_count").fill_null(0)
    )


def _few_rows_are_bad(run: Run) -> Finding:
    """The share leaves out excluded rows, as they can never be quarantined."""
    limit = run.project.settings.max_quarantined_share
    files = run.once(_lost_rows)
    if _is_single_bad_row(run, files):
        return Finding(True, "Only one row is quarantined.")
    bad, judged = pl.col("bad"), pl.col("judged")
    is_over = (bad > 0) & (bad / judged > limit)
    suspects = files.filter(is_over & ((bad > _FEW_ROWS) | (bad == judged))).head(1)
    if files.select(bad.sum(), judged.sum()).filter(is_over).height:
        suspects = files.filter(bad + judged > 0)
    if suspects.is_empty():
        return Finding(True, f"No more than {100 * limit:g}% of the rows are quarantined.")
    bad_rows, judged_rows = suspects.select(bad.sum(), judged.sum()).row(0)
    names = suspects.filter(bad > 0)["source_file"].to_list()
    rules, rows = _bad_rows(run, names)
    return Finding(
        False,
        f"{bad_rows:,} of {counted(judged_rows, 'row')} ({bad_rows / judged_rows:.1%}) are bad, "
        f"more than the {100 * limit:g}% allowed: {rules}",
        "Correct or exclude them, or raise `max_quarantined_share` in project.yaml to run "
        f"without them; the table quarantine then lists them all.{_as_lines(rows)}",
        some_of(names),
        rows,
    )


def _is_single_bad_row(run: Run, files: pl.DataFrame) -> bool:
    """In a log of under ten rows, a single bad one is already more than the default share."""
    if "max_quarantined_share" in run.project.settings.model_fields_set or files["bad"].sum() != 1:
        return False
    return files.filter(pl.col("bad") > 0, pl.col("bad") >= pl.col("judged")).is_empty()


def _bad_rows(run: Run, files: list[str]) -> tuple[str, pl.DataFrame]:
    """The rules with their counts, and the first rows of each rule."""
    chosen = "from quarantine where list_contains($files, source_file)"
    counts = run.warehouse.query(
        f"select rule, count(*) {chosen} group by rule order by 2 desc, rule", files=files
    )
    rows = run.warehouse.query(
        f"{chosen} order by row_number() over (partition by rule order by rowid), rowid "
        f"limit {_ROWS_SHOWN}",
        files=files,
    )
    return some_of(f"{rule} ({count:,})" for rule, count in counts.iter_rows()), rows


def _as_lines(rows: pl.DataFrame) -> str:
    cells = rows.select("source_file", "source_sheet", "source_row", "detail").iter_rows()
    return "".join(
        f"\n  {file}{f', sheet {sheet}' if sheet else ''}, row {row}: {detail}"
        for file, sheet, row, detail in cells
    )


def _a_row_is_left(run: Run) -> Finding:
    """Any accepted row passes, since a life table may rightly hold only survivors."""
    totals = run.warehouse.query(
        "select outcome, reason, sum(row_count)::bigint as row_count from row_outcomes "
        "group by outcome, reason order by row_count desc, reason"
    )
    if "accepted" in totals["outcome"]:
        return Finding(True, "The exports hold failures or observed units.")
    fates = some_of(f"{count:,} {outcome} ({why})" for outcome, why, count in totals.iter_rows())
    return Finding(
        False,
        f"no failure is left: {fates or 'there is no data row'}",
        f"{'Take a later day, or check' if run.project.as_of else 'Check'} the exports, and "
        "`exclude`, `causes` and `observation` in project.yaml.",
        some_of(run.warehouse.query("select source_file from ingest_log")["source_file"]),
        totals.head(_ROWS_SHOWN),
    )


def _no_row_is_bad(run: Run) -> Finding:
    files = run.warehouse.query("select source_file from ingest_log where rows_quarantined > 0")
    if files.is_empty():
        return Finding(True, "No row is quarantined.")
    rules, rows = _bad_rows(run, files["source_file"].to_list())
    count = run.warehouse.row_count("quarantine")
    covered = count - int(run.once(_lost_rows)["bad"].sum())
    copies = f". For {covered:,} of them, another export's record with the same id is used"
    return Finding(
        False,
        f"Quarantined: {counted(count, 'row')}, by the rules {rules}{copies if covered else ''}",
        "A real failure that is left out makes the MTBF too high: see the table quarantine and "
        "correct the rows.",
        rows=rows,
    )


CHECKS = (
    Check(
        "rows_add_up",
        "ingest_log",
        "Every row read is accepted, duplicate, excluded or quarantined.",
        _rows_add_up,
        is_blocking=True,
    ),
    Check(
        "few_bad_rows",
        "quarantine",
        "The share of bad rows is within max_quarantined_share, overall and in each file.",
        _few_rows_are_bad,
        is_blocking=True,
    ),
    Check(
        "failures_left",
        "ingest_log",
        "At least one row is accepted.",
        _a_row_is_left,
        is_blocking=True,
    ),
    Check("no_bad_rows", "quarantine", "No row is quarantined.", _no_row_is_bad),
)
