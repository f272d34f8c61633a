"""What became of every row, and what the run assumed."""

from dataclasses import dataclass

from railrel.report.tables import Listing, Row, first_rows, one_row
from railrel.warehouse.database import Warehouse

OUTCOMES = ("accepted", "duplicate", "excluded", "quarantined")

_MOST_FILES = 100
_MOST_REASONS = 50
_MOST_CODES = 15
_MOST_NOTES = 500


@dataclass(frozen=True)
class Quality:
    totals: Row
    files: Listing
    reasons: Listing
    quarantine: Listing
    unmapped_codes: Listing
    notes: dict[str, Listing]
    """By level."""
    run: Row


def load_quality(warehouse: Warehouse) -> Quality:
    sums = (f"coalesce(sum(rows_{name}), 0)::bigint as {name}" for name in ("read", *OUTCOMES))
    notes = "from run_notes where level = $level order by note_id"
    return Quality(
        totals=one_row(warehouse, f"select {', '.join(sums)} from ingest_log"),
        files=first_rows(
            warehouse,
            _MOST_FILES,
            "from ingest_log left join source_files using (source_file) order by file_order",
        ),
        reasons=first_rows(
            warehouse,
            _MOST_REASONS,
            "select outcome, reason, sum(row_count)::bigint as row_count from row_outcomes "
            "where outcome in ('duplicate', 'excluded') group by all "
            "order by row_count desc, outcome, reason",
        ),
        quarantine=first_rows(
            warehouse,
            _MOST_REASONS,
            "select rule, count(*) as row_count, "
            "min(struct_pack(source_file, source_sheet, source_row, detail)) as example "
            "from quarantine group by rule order by row_count desc, rule",
        ),
        unmapped_codes=first_rows(
            warehouse, _MOST_CODES, "from unmapped_codes order by row_count desc, cause"
        ),
        notes={
            level: first_rows(warehouse, _MOST_NOTES, notes, level=level)
            for level in ("warning", "assumption", "info")
        },
        run=one_row(warehouse, "from runs order by run_number desc"),
    )
