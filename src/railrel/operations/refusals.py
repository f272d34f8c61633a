"""A refused step: the check that stopped it, and its quarantine kept for querying."""

from contextlib import suppress
from pathlib import Path

import duckdb

from railrel.errors import InputError
from railrel.operations.folders import REFUSED_FILE
from railrel.operations.stores import Verdict
from railrel.steps.stage import Run
from railrel.warehouse.files import replace_file

_KEPT = ("quarantine", "ingest_log", "row_outcomes", "unmapped_codes")


class Refusal(InputError):  # noqa: N818
    def __init__(self, error: InputError, verdict: Verdict | None, kept: Path | None) -> None:
        first, newline, rest = error.remedy.partition("\n")
        hint = f" This run's quarantine is in {kept}." if kept else ""
        super().__init__(error.place, error.cause, first + hint + newline + rest)
        self.verdict = verdict
        """The blocking check that failed; None if the step itself refused its input."""


def keep_refused_tables(run: Run, work: Path) -> Path | None:
    """The file that now holds the run's quarantine, if a row is in it."""
    out, warehouse = run.project.out, run.warehouse
    fresh = work / REFUSED_FILE
    # The refusal matters more than this copy, and the step may not have come so far.
    with suppress(duckdb.Error, InputError, OSError):
        (out / REFUSED_FILE).unlink(missing_ok=True)
        if warehouse.row_count("quarantine"):
            warehouse.attach_new("refused", fresh)
            for table in _KEPT:
                warehouse.execute(f"create table refused.{table} as from {table}")
            warehouse.execute("detach refused")
            replace_file(fresh, out / REFUSED_FILE)
            return out / REFUSED_FILE
    return None
