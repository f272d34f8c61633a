"""Blocks of text rows made into typed records. This is the work that goes to a worker."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from railrel.errors import InputError
from railrel.ingest.formats.csv_files import TextBlock, split_blocks
from railrel.ingest.formats.sheets import ROWS_A_BLOCK, Block, Cells, join_cells
from railrel.ingest.records.content_hash import content_hash, is_row_number
from railrel.ingest.records.exclusion import excluded_by
from railrel.ingest.records.packs import LABELS, Pack
from railrel.ingest.records.refusals import Refusals
from railrel.ingest.records.role_values import RoleValues
from railrel.ingest.tables.column_names import find_column
from railrel.ingest.tables.column_values import LOG_ROLES
from railrel.ingest.tables.data_rows import RowFilter, ValueKind
from railrel.ingest.tables.headers import HeaderSearch
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.values.collector import BlocksDifferError, EvidenceCollector, agreed
from railrel.ingest.values.conventions import POSSIBLE_YEARS, ConventionChoice, Conventions
from railrel.ingest.values.evidence import Evidence, row_place
from railrel.ingest.values.texts import BLANKS, Distinct, clean_labels, loose_keys
from railrel.notation.labels import label_key
from railrel.project.sources import ExcludeRule, Source

STORED = {
    "source_row": pl.Int64,
    **dict.fromkeys(
        ("record_id", *LABELS, "excluded_by", "rule", "detail", "raw_record"), pl.String
    ),
    **dict.fromkeys(("failed_at", "failed_at_utc", "restored_at", "restored_at_utc"), pl.Datetime),
    **dict.fromkeys(("downtime_hours", "delay_minutes", "age", "entry_age", "meter"), pl.Float64),
    **dict.fromkeys(("has_time_of_day", "is_failure"), pl.Boolean),
    "unit_count": pl.Int64,
    "content_hash": pl.UInt64,
}
"""The columns of `records` that differ from row to row of a table."""

# NA and NIL may well be codes, and "unknown" is a cause like any other.
_NO_LABEL = ("", "-", "--", "–", "—", "?", "n/a", "#n/a", "nan", "null", "\\n", "<na>")
# What a spreadsheet leaves of a long number, such as a 12-digit vehicle number.
_ROUNDED_ID = r"^[0-9]([.,][0-9]+)?[eE]\+[0-9]{2}$"


@dataclass(frozen=True)
class Job:
    file_name: str
    sheet: str | None
    columns: LogColumns
    source: Source
    exclude: tuple[ExcludeRule, ...]
    time_zone: str | None
    point_is_usual: bool
    block: Block
    is_last: bool
    conventions: Conventions | None = None
    """If None, they are guessed from this block. The guess nearly always fits the whole file."""


@dataclass(frozen=True)
class Part:
    """The records and the evidence of one block."""

    pack: Pack
    position: int
    """Among the parts of the pack."""
    row_counts: Counter[str]
    evidence: Evidence
    conventions: Conventions


def parse_blocks(jobs: Sequence[Job]) -> list[Part]:
    """A part for each job, just as if each were parsed alone."""
    try:
        return _parse_in_groups(jobs)
    except InputError:
        if len(jobs) == 1:
            raise
    # Halve until the first block at fault is alone, so that the error names its file and row.
    half = len(jobs) // 2
    return parse_blocks(jobs[:half]) + parse_blocks(jobs[half:])


def _parse_in_groups(jobs: Sequence[Job]) -> list[Part]:
    try:
        return _parse_together(jobs)
    except BlocksDifferError as error:
        choices = error.choices
    groups = [choices.index(choice) for choice in choices]
    parts = {
        group: iter(_parse_in_groups([j for j, g in zip(jobs, groups, strict=True) if g == group]))
        for group in dict.fromkeys(groups)
    }
    return [next(parts[group]) for group in groups]


def _parse_together(jobs: Sequence[Job]) -> list[Part]:
    job = jobs[0]
    columns, _ = agreed([(replace(each.columns, warnings=()), each.source) for each in jobs])
    search = HeaderSearch(LOG_ROLES, job.source)
    main_column = columns.roles[columns.main_role]
    kind: ValueKind = "date" if columns.layout == "dated_log" else "number"
    row_filter = RowFilter(job.file_name, job.sheet, columns.names, main_column, kind, search)
    cells, row_counts = row_filter.data_rows(_cells(jobs), [each.is_last for each in jobs])
    collector = EvidenceCollector([each.sheet for each in jobs], cells)
    collector.add_counts("point_is_usual", [each.point_is_usual for each in jobs])
    try:
        records, conventions, spellings = _records(jobs, cells, collector)
    except InputError as error:
        raise InputError(f"{job.file_name}, {error.place}", error.cause, error.remedy) from None
    for number in sorted(set(cells.uneven_rows) - set(cells.malformed["row"])):
        block, row = divmod(number, ROWS_A_BLOCK)
        collector.evidence[block].counts["uneven"] += 1
        collector.evidence[block].examples.setdefault(
            "uneven", (row_place(jobs[block].sheet, row), "")
        )
    for counts, rows in zip(row_counts, collector.blocks, strict=True):
        counts["rows_read"] = rows.stop - rows.start
    pack = Pack.of(records, [counts["rows_read"] for counts in row_counts], spellings)
    return [
        Part(pack, position, row_counts[position], collector.evidence[position], conventions)
        for position in range(len(jobs))
    ]


def _cells(jobs: Sequence[Job]) -> Cells:
    blocks = [job.block for job in jobs]
    texts = [block for block in blocks if isinstance(block, TextBlock)]
    if agreed([isinstance(block, TextBlock) and block.separator for block in blocks]):
        return split_blocks(texts)
    return join_cells([block() for block in blocks])


def _conventions(job: Job, evidence: Evidence) -> Conventions:
    guess = ConventionChoice(job.file_name, evidence, Evidence(), job.source)
    return job.conventions or guess.conventions(job.source.plausible_years or POSSIBLE_YEARS)


def _records(
    jobs: Sequence[Job], cells: Cells, collector: EvidenceCollector
) -> tuple[pl.DataFrame, Conventions, pl.DataFrame]:
    job = jobs[0]
    columns, frame = job.columns, cells.frame
    # A row that is split wrongly must not sway the reading of the others.
    if cells.malformed.height:
        is_sound = ~cells.row_numbers.is_in(cells.malformed["row"].implode())
        frame = frame.select(pl.when(is_sound).then(pl.all()).name.keep())
    texts = {role: frame.to_series(index) for role, index in columns.roles.items()}
    role_values = RoleValues(texts, columns, job.source, job.time_zone, collector)
    conventions = agreed(list(map(_conventions, jobs, collector.evidence)))
    refusals = Refusals(cells, columns.names)
    values = role_values.typed(conventions, refusals)
    labels, keys, spellings = _labels(job, texts, collector)
    if columns.layout == "age_log":
        refusals.add("asset_required", labels["asset"].is_null(), texts["asset"], "names no asset")
    refusals.add_contract(pl.DataFrame(values))
    hashed = {**keys, **{name: values[name] for name in values if name in _HASHED}}
    others = [
        frame.to_series(index)
        for index, name in enumerate(columns.names)
        if index not in columns.roles.values() and not is_row_number(name)
    ]
    excluded = excluded_by(job.exclude, partial(_texts_of, columns, frame, labels), collector)
    refused = refusals.columns(excluded.is_not_null())
    records = pl.DataFrame({**values, **labels, **refused}).with_columns(
        source_row=cells.row_numbers % ROWS_A_BLOCK,
        content_hash=content_hash(frame.height, hashed, others),
        excluded_by=excluded.set(refused["rule"].is_not_null(), None),
    )
    return _completed(records), conventions, spellings


_HASHED = set(STORED) - {"failed_at", "restored_at", "has_time_of_day"}


def _labels(
    job: Job, texts: dict[str, pl.Series], collector: EvidenceCollector
) -> tuple[dict[str, pl.Series], dict[str, pl.Series], pl.DataFrame]:
    """Each row's labels, hashes of their keys, and a count of their spellings."""
    labels, keys, counts = {}, {}, []
    for role in LABELS:
        if fixed := getattr(job.source, role, None):
            texts = {**texts, role: pl.repeat(fixed, len(collector.row_numbers), eager=True)}
        if role in texts:
            distinct = Distinct(texts[role])
            clean = clean_labels(distinct.values)
            if role == "asset":
                clean = clean.str.replace(r"^([0-9]+)\.0$", "$1")
                is_rounded = clean.str.contains(_ROUNDED_ID).fill_null(False)
                collector.add("rounded_asset", distinct.spread(is_rounded), texts[role])
                clean = clean.set(is_rounded, None)
            key = loose_keys(clean)
            is_blank = _is_blank(role, key, job).fill_null(True)
            if role == "asset":
                is_placeholder = distinct.spread(is_blank & clean.is_not_null())
                collector.add("placeholder", is_placeholder, texts[role])
            clean = clean.set(is_blank, None)
            labels[role] = distinct.spread(clean)
            keys[role] = distinct.spread(key.hash().set(is_blank, None))
            spellings = {"role": role, "label": clean, "rows": distinct.counts()}
            counts.append(pl.DataFrame(spellings).drop_nulls())
    if "record_id" in texts:
        labels["record_id"] = keys["record_id"] = _record_ids(texts["record_id"], collector)
    empty = pl.DataFrame(schema={"role": pl.String, "label": pl.String, "rows": pl.Int64})
    return labels, keys, pl.concat([empty, *counts])


def _record_ids(texts: pl.Series, collector: EvidenceCollector) -> pl.Series:
    """A placeholder is no id: it would make all rows that have it one record."""
    numbers = texts.cast(pl.UInt64, strict=False)
    if not collector.has_any(numbers.is_null() & texts.is_not_null()):
        return texts.set(numbers.eq_missing(0), None)
    ids = clean_labels(texts).str.strip_suffix(".0")
    is_rounded = ids.str.contains(_ROUNDED_ID).fill_null(False)
    collector.add("rounded_record_id", is_rounded, texts)
    is_blank = ids.str.to_lowercase().str.strip_chars("0").is_in(BLANKS).fill_null(False)
    return ids.set(is_rounded | is_blank, None)


def _is_blank(role: str, keys: pl.Series, job: Job) -> pl.Series:
    if role != "asset":
        return keys.is_in(_NO_LABEL)
    if job.source.placeholders is not None:
        return keys.is_in(["", *(label_key(t).replace(" ", "") for t in job.source.placeholders)])
    # An age log has no use for an unknown asset, and may well number its assets from 0.
    return keys.is_in(BLANKS) | (keys.str.contains("^0+$") & (job.columns.layout == "dated_log"))


def _texts_of(
    columns: LogColumns, frame: pl.DataFrame, labels: dict[str, pl.Series], name: str
) -> pl.Series | None:
    if name in labels and name not in columns.roles:
        return labels[name]
    index = columns.roles.get(name, find_column(name, columns.names))
    return None if index is None else frame.to_series(index)


def _completed(records: pl.DataFrame) -> pl.DataFrame:
    defaults = {"is_failure": True, "unit_count": 1}
    absent = [name for name in STORED if name not in records.columns]
    records = records.with_columns(
        pl.lit(defaults.get(name), STORED[name]).alias(name) for name in absent
    )
    elapsed = (pl.col("restored_at_utc") - pl.col("failed_at_utc")).dt.total_microseconds() / 3.6e9
    return records.with_columns(pl.col("downtime_hours").fill_null(elapsed)).select(*STORED)
