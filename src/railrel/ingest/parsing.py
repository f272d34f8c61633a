"""Parses a project's exports, or takes them from the cache.

Date order and decimal mark are decided for each file, with help from the others of its source.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple

from railrel.errors import InputError
from railrel.ingest.cache import Cache, ParsedFile, StoredPack, StoredPart, file_key
from railrel.ingest.discovery import Export, find_exports
from railrel.ingest.formats.opening import open_file
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.hashes import file_hash
from railrel.ingest.records.blocks import Job, Part, parse_blocks
from railrel.ingest.records.packs import Pack
from railrel.ingest.tables.column_values import LOG_ROLES, date_columns
from railrel.ingest.tables.headers import HeaderSearch
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.tables.log_tables import LogTable, NoLogError, find_log_tables
from railrel.ingest.threads import map_in_threads
from railrel.ingest.values.conventions import ConventionChoice, Conventions, plausible_years
from railrel.ingest.values.evidence import Evidence
from railrel.project.settings import Project
from railrel.project.sources import Source

PartMapper = Callable[
    [Callable[[list[Job]], list[Part]], Iterable[list[Job]]], Iterator[list[Part]]
]

_MOST_JOINED_FILES = 500
_MOST_JOINED_BYTES = 4_000_000
_USUAL_PACKING = 20


@dataclass
class ReadExport:
    export: Export
    source: Source
    file: RawFile
    stamp: tuple[int, int]
    sha256: str
    key: str
    parsed: ParsedFile
    is_cached: bool
    conventions: Conventions | None = None
    assumptions: list[str] = field(default_factory=list)
    doubts: dict[str, InputError] = field(default_factory=dict)

    def outdated_parts(self) -> set[int]:
        """The parts to parse again, because the file's conventions now give them other values."""
        return {
            number
            for number, part in enumerate(self.parsed.parts)
            if self.conventions
            and self.conventions.relevant_to(part.evidence)
            != part.conventions.relevant_to(part.evidence)
        }


def file_orders(exports: Sequence[ReadExport]) -> dict[str, int]:
    names = dict.fromkeys(export.export.name for export in exports)
    return {name: order for order, name in enumerate(names)}


def in_file_order(exports: Sequence[ReadExport]) -> list[ReadExport]:
    """A workbook that several sources read stands where the first of them has it."""
    orders = file_orders(exports)
    return sorted(exports, key=lambda each: orders[each.export.name])


class _Task(NamedTuple):
    """Where the part that a job makes belongs."""

    file: ReadExport
    number: int
    sheet: str | None
    columns: LogColumns
    ends_file: bool


@dataclass(frozen=True)
class Parser:
    project: Project
    cache: Path
    """The run's cache folder."""
    map: PartMapper = map_in_threads
    progress: Callable[[str], None] = lambda text: None

    @cached_property
    def _entries(self) -> Cache:
        return Cache(self.cache)

    @cached_property
    def _searches(self) -> list[HeaderSearch]:
        return [HeaderSearch(LOG_ROLES, source) for source in self.project.settings.sources]

    @cached_property
    def _reading_settings(self) -> list[str]:
        """For each source, all the settings that bear on what is read from a file."""
        settings = self.project.settings
        return [
            repr((source.model_dump(exclude={"path"}), settings.exclude, settings.time_zone))
            for source in settings.sources
        ]

    def read_all(self) -> list[ReadExport]:
        """An ambiguous file raises no error here. Its `doubts` hold the errors for the caller."""
        exports = [self._looked_up(export) for export in find_exports(self.project)]
        self._parse([each for each in exports if not each.is_cached])
        for each in exports:
            if each.parsed.why_no_log and each.export.is_named:
                self._open(each)
        # Twice: mistyped years can be found only once the date order and calendar are right.
        for _ in range(2):
            for index in range(len(self.project.settings.sources)):
                _decide([each for each in exports if each.export.source_index == index])
            if not any(each.doubts for each in exports):
                self._parse([each for each in exports if each.outdated_parts()])
        self._entries.keep_only([(each.key, each.parsed) for each in in_file_order(exports)])
        return exports

    def _looked_up(self, export: Export) -> ReadExport:
        source = self.project.settings.sources[export.source_index]
        file = RawFile.open(export.path, export.name)
        stamp = _stamp(export.path)
        sha256 = file_hash(export.path)
        key = file_key(sha256, self._reading_settings[export.source_index])
        parsed = self._entries.load(key)
        is_cached = parsed is not None
        return ReadExport(
            export, source, file, stamp, sha256, key, parsed or ParsedFile(""), is_cached
        )

    def _parse(self, exports: Sequence[ReadExport]) -> None:
        """All batches of all files go through one map, so that every worker is kept busy."""
        pending: deque[list[_Task]] = deque()
        unopened: list[InputError] = []

        def tasks() -> Iterator[tuple[_Task, Job]]:
            try:
                for each in exports:
                    yield from self._tasks(each)
            except InputError as error:
                # Raised last, as a fault in an earlier file comes first.
                unopened.append(error)

        def batches() -> Iterator[list[Job]]:
            for batch in _in_batches(tasks()):
                pending.append([task for task, _ in batch])
                self.progress(_progress_of(pending[-1]))
                yield [job for _, job in batch]

        for parts in self.map(parse_blocks, batches()):
            self._store(pending.popleft(), parts)
        for error in unopened:
            raise error
        self._save([each for each in exports if not each.parsed.parts])

    def _store(self, tasks: Sequence[_Task], parts: Sequence[Part]) -> None:
        packs: dict[Pack, StoredPack] = {}
        for task, part in zip(tasks, parts, strict=True):
            if part.pack not in packs:
                packs[part.pack] = self._entries.store(part.pack, f"{task.file.key} {task.number}")
            task.file.parsed.parts[task.number : task.number + 1] = [
                StoredPart(
                    *(task.sheet, task.columns, part.row_counts, part.evidence, part.conventions),
                    *(packs[part.pack], part.position),
                )
            ]
        self._save([task.file for task in tasks if task.ends_file])

    def _save(self, exports: Sequence[ReadExport]) -> None:
        for each in exports:
            if _stamp(each.export.path) != each.stamp:
                remedy = "Run again once it has been written."
                raise InputError(each.export.name, "changed while it was being read", remedy)
            each.is_cached = False
        self._entries.add({each.key: each.parsed for each in exports})

    def _tasks(self, each: ReadExport) -> Iterator[tuple[_Task, Job]]:
        for current, following in pairwise(chain(self._jobs(each), [None])):
            number, job = current  # type: ignore[misc]
            yield _Task(each, number, job.sheet, job.columns, following is None), job

    def _jobs(self, each: ReadExport) -> Iterator[tuple[int, Job]]:
        settings, name = self.project.settings, each.export.name
        outdated = each.outdated_parts()
        number = 0
        for table in self._open(each):
            is_usual = each.parsed.separator == "," or len(table.columns.names) == 1
            is_usual |= table.sheet.has_named_columns
            for block, following in pairwise(chain(table.sheet.blocks(table.header.row), [None])):
                if block and (not outdated or number in outdated):
                    job = Job(
                        *(name, table.sheet.name, table.columns, each.source, settings.exclude),
                        *(settings.time_zone, is_usual, block, following is None, each.conventions),
                    )
                    yield number, job
                number += 1

    def _open(self, each: ReadExport) -> list[LogTable]:
        search = self._searches[each.export.source_index]
        opened = open_file(each.file, each.source, search.rate)
        parsed = each.parsed = ParsedFile(
            *(opened.format, opened.encoding, opened.is_encoding_guessed, opened.separator),
            parts=each.parsed.parts,
        )
        try:
            tables = find_log_tables(each.export.name, opened.sheets, each.source, search)
        except NoLogError as error:
            if each.export.is_named:
                raise InputError(*error.args) from None
            tables, parsed.why_no_log = [], error.cause
        used = {table.sheet.name for table in tables}
        for sheet in opened.sheets:
            if sheet.name and sheet.name not in used:
                parsed.sheets_skipped.append(sheet.name)
                header = None if each.source.sheets else search.header_of(sheet)
                if header and (date_columns(header) or search.known_names(header.names) > 1):
                    parsed.sheets_in_doubt.append(sheet.name)
        for table in tables:
            above = max(0, table.header.row.number - 1)
            titles = sum(row.number < table.header.row.number for row in table.sheet.head)
            parsed.rows_above += Counter(title_rows=titles, empty_rows=above - titles)
            parsed.merged_rows += sum(
                row > table.header.row.number for row in table.sheet.merged_rows
            )
        return tables


def _in_batches(tasks: Iterable[tuple[_Task, Job]]) -> Iterator[list[tuple[_Task, Job]]]:
    """The blocks of small files together, and each block of a large file alone."""
    batch: list[tuple[_Task, Job]] = []
    total = 0
    for task, job in tasks:
        is_plain = task.file.parsed.format in ("csv", "json")
        size = task.file.file.size * (1 if is_plain else _USUAL_PACKING)
        if batch and total + size > _MOST_JOINED_BYTES:
            yield batch
            batch, total = [], 0
        batch.append((task, job))
        total += size
        if total > _MOST_JOINED_BYTES or len(batch) == _MOST_JOINED_FILES:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _progress_of(batch: Sequence[_Task]) -> str:
    first, last = batch[0], batch[-1]
    if first.file is not last.file:
        return f"Reading {first.file.export.name} to {last.file.export.name}"
    part = f", part {first.number + 1}" if first.number else ""
    return f"Reading {first.file.export.name}{part}"


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _decide(exports: Sequence[ReadExport]) -> None:
    """Choose the conventions of each file of one source."""
    evidence = [each.parsed.evidence for each in exports]
    pooled = Evidence.pooled(evidence)
    years = plausible_years(pooled)
    for each, own in zip(exports, evidence, strict=True):
        decision = ConventionChoice(
            each.export.name, own, Evidence(pooled.counts - own.counts), each.source
        )
        each.conventions = decision.conventions(each.source.plausible_years or years)
        each.doubts, each.assumptions = decision.doubts, decision.assumptions
