"""Exports to typed records, with an account of how each file was read."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from railrel.errors import InputError
from railrel.ingest.notes import label_notes, notes_on, refuse_unclear_exports, tables_of
from railrel.ingest.parsing import Parser, ReadExport, file_orders
from railrel.ingest.records_view import count_spellings, define_records, store_parts
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.values.evidence import Evidence
from railrel.steps.stage import Check, Finding, Run, Stage

_ROW_COUNTS = ("title_rows", "total_rows", "empty_rows", "rows_read")


def _build(run: Run) -> None:
    exports = Parser(run.project, run.cache, run.parallel_map, run.progress).read_all()
    refuse_unclear_exports(run.project, exports)
    by_file = defaultdict(list)
    for export in exports:
        by_file[export.export.name].append(export)
    orders = file_orders(exports)
    rows = [_describe(name, orders[name], readings) for name, readings in by_file.items()]
    run.warehouse.write("source_files", rows)
    spellings = count_spellings(run.cache, exports)
    store_parts(run.warehouse, run.cache, exports, spellings)
    define_records(run.warehouse, run.cache)
    for level, message in (
        *notes_on(run.project, exports, run.started_at.year),
        *label_notes(spellings),
    ):
        run.note(level, "exports", message)


def _describe(name: str, order: int, readings: Sequence[ReadExport]) -> dict[str, Any]:
    """One file, which several sources may have read, each for its own sheets."""
    first = readings[0]
    parts = [part for each in readings for part in each.parsed.parts]
    tables = [table for each in readings for table in tables_of(each)]
    evidence = Evidence.pooled(part.evidence for part in parts)
    counts = sum((part.row_counts for part in parts), Counter[str]())
    counts = sum((each.parsed.rows_above for each in readings), counts)
    used = _sheets_used(name, readings)
    conventions = [each.conventions for each in readings if each.conventions]
    marks = [mark for mark in ("point", "comma") if evidence[mark]]
    if evidence["either_point"] or evidence["either_comma"]:
        marks = [each.decimal_mark for each in conventions]
    return {
        "source_file": name,
        "file_order": order,
        "sha256": first.sha256,
        "size_bytes": first.file.size,
        "format": first.parsed.format,
        "encoding": first.parsed.encoding,
        "separator": first.parsed.separator,
        "sheets_used": used or None,
        "sheets_skipped": [s for s in first.parsed.sheets_skipped if s not in used] or None,
        "layout": _joined(table.layout for table in tables),
        "column_roles": _joined(f"{r}={table.name_of(r)}" for table in tables for r in table.roles),
        "date_order": _joined(each.date_order for each in conventions if evidence["ordered"]),
        "calendar": _joined(each.calendar for each in conventions if evidence["date"]),
        "decimal_mark": _joined(marks),
        "age_unit": _unit(name, tables, "ages", ("age", "lifetime", "entry_age")),
        "meter_unit": _unit(name, tables, "meter readings", ("meter",)),
        **{kind: counts[kind] for kind in _ROW_COUNTS},
        "is_cached": all(each.is_cached for each in readings),
    }


def _joined(texts: Iterable[str]) -> str | None:
    return ", ".join(dict.fromkeys(texts)) or None


def _sheets_used(name: str, readings: Sequence[ReadExport]) -> list[str]:
    used = Counter(
        sheet
        for each in readings
        for sheet in dict.fromkeys(part.sheet for part in each.parsed.parts)
        if sheet or len(readings) > 1
    )
    if twice := [sheet for sheet, count in used.items() if count > 1]:
        place = f"{name}, sheet '{twice[0]}'" if twice[0] else name
        raise InputError(place, "is read by two sources", "Narrow their `path` or `sheets`.")
    return [sheet for sheet in used if sheet]


def _unit(name: str, tables: Sequence[LogColumns], what: str, roles: Sequence[str]) -> str | None:
    stated = sorted(filter(None, {table.unit_of(role) for table in tables for role in roles}))
    if len(stated) > 1:
        cause = f"gives {what} in {' and '.join(stated)}"
        raise InputError(name, cause, "Convert them to one unit.")
    return stated[0] if stated else None


def _every_row_is_a_record(run: Run) -> Finding:
    differing = run.warehouse.query(
        """
        with counted as (select source_file, count(*) as records from records group by source_file)
        select source_file, rows_read, coalesce(records, 0) as records
        from source_files left join counted using (source_file)
        where rows_read != coalesce(records, 0)
        """
    )
    if differing.is_empty():
        return Finding(True, "Every data row that was read is a record.")
    name, read, records = differing.row(0)
    remedy = f"Delete {run.cache} and run again."
    return Finding(
        False, f"{read:,} rows were read but {records:,} stored", remedy, name, differing
    )


STAGE = Stage(
    "ingest",
    "records",
    {"source_files": (), "records": ("source_files",)},
    _build,
    (
        Check(
            "rows_reconciled",
            "records",
            "Each file has as many records as its reader counted data rows.",
            _every_row_is_a_record,
            is_blocking=True,
        ),
    ),
)
