"""A project's exports parsed, or taken from the cache, under conventions that span their files."""

import hashlib
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from pathlib import Path

from railrel.errors import InputError
from railrel.ingest.cache import Entry, ParsedFile, remove_stale
from railrel.ingest.discovery import Export, find_exports
from railrel.ingest.formats.opening import open_file
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.records.blocks import Job, Part, parse_block
from railrel.ingest.tables.column_values import LOG_ROLES, date_columns
from railrel.ingest.tables.headers import HeaderSearch
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.tables.log_tables import LogTable, NoLogError, find_log_tables
from railrel.ingest.threads import map_in_threads
from railrel.ingest.values.conventions import Conventions, Decision, plausible_years
from railrel.ingest.values.evidence import Evidence
from railrel.project.settings import Project
from railrel.project.sources import Source

PartMapper = Callable[[Callable[[Job], Part], Iterable[Job]], Iterator[Part]]


@dataclass
class ReadExport:
    export: Export
    source: Source
    file: RawFile
    stamp: tuple[int, int]
    sha256: str
    entry: Entry
    parsed: ParsedFile
    is_cached: bool
    conventions: Conventions | None = None
    assumptions: list[str] = field(default_factory=list)
    doubts: dict[str, InputError] = field(default_factory=dict)

    def outdated_parts(self) -> set[int]:
        """Those that were typed under conventions which gave them other values."""
        return {
            number
            for number, part in enumerate(self.parsed.parts)
            if self.conventions
            and self.conventions.bearing_on(part.evidence)
            != part.conventions.bearing_on(part.evidence)
        }


@dataclass(frozen=True)
class Parser:
    project: Project
    cache: Path
    """The folder of a run's caches, in which the parsed files have one of their own."""
    map: PartMapper = map_in_threads
    progress: Callable[[str], None] = lambda text: None

    @property
    def _entries(self) -> Path:
        return self.cache / "records"

    def read_all(self) -> list[ReadExport]:
        """What is ambiguous is not raised here but left in each file's `doubts`."""
        self._entries.mkdir(parents=True, exist_ok=True)
        exports = [self._looked_up(export) for export in find_exports(self.project)]
        self._parse([each for each in exports if not each.is_cached])
        for each in exports:
            if each.parsed.why_no_log and each.export.is_named:
                self._open(each)
        # Twice: which years are strays can be told only once the dates are read rightly.
        for _ in range(2):
            for index in range(len(self.project.settings.sources)):
                _decide([each for each in exports if each.export.source_index == index])
            if not any(each.doubts for each in exports):
                self._parse([each for each in exports if each.outdated_parts()])
        remove_stale(self._entries, ((each.entry, each.parsed) for each in exports))
        return exports

    def _looked_up(self, export: Export) -> ReadExport:
        settings = self.project.settings
        source = settings.sources[export.source_index]
        file = RawFile.open(export.path, export.name)
        stamp = _stamp(export.path)
        with export.path.open("rb") as content:
            sha256 = hashlib.file_digest(content, "sha256").hexdigest()
        key = repr((source.model_dump(exclude={"path"}), settings.exclude, settings.time_zone))
        entry = Entry(self._entries, sha256, key)
        parsed = entry.load()
        is_cached = parsed is not None
        return ReadExport(
            export, source, file, stamp, sha256, entry, parsed or ParsedFile(""), is_cached
        )

    def _parse(self, exports: Sequence[ReadExport]) -> None:
        """All blocks of all files go through one map, so that small files keep workers busy too."""
        pending: deque[tuple[ReadExport, int, str | None, LogColumns, bool]] = deque()

        def jobs() -> Iterator[Job]:
            for each in exports:
                numbered = chain(self._jobs(each), [None])
                for current, following in pairwise(numbered):
                    number, job = current  # type: ignore[misc]
                    pending.append((each, number, job.sheet, job.columns, following is None))
                    yield job

        for part in self.map(parse_block, jobs()):
            each, number, sheet, columns, is_last = pending.popleft()
            each.parsed.parts[number : number + 1] = [
                each.entry.store(number, sheet, columns, part)
            ]
            if is_last:
                self._save(each)
        for each in exports:
            if not each.parsed.parts:
                self._save(each)

    def _save(self, each: ReadExport) -> None:
        if _stamp(each.export.path) != each.stamp:
            remedy = "Run again once it has been written."
            raise InputError(each.export.name, "changed while it was being read", remedy)
        each.is_cached = False
        each.entry.save(each.parsed)

    def _jobs(self, each: ReadExport) -> Iterator[tuple[int, Job]]:
        settings, name = self.project.settings, each.export.name
        outdated = each.outdated_parts()
        number = 0
        for table in self._open(each):
            is_usual = each.parsed.separator == "," or len(table.columns.names) == 1
            is_usual |= table.sheet.has_named_columns
            for block, following in pairwise(chain(table.sheet.blocks(table.header.row), [None])):
                if block and (not outdated or number in outdated):
                    self.progress(f"Reading {name}" + (f", part {number + 1}" if number else ""))
                    job = Job(
                        *(name, table.sheet.name, table.columns, each.source, settings.exclude),
                        *(settings.time_zone, is_usual, block, following is None, each.conventions),
                    )
                    yield number, job
                number += 1

    def _open(self, each: ReadExport) -> list[LogTable]:
        search = HeaderSearch(LOG_ROLES, each.source)
        opened = open_file(each.file, each.source, search.rate)
        parsed = each.parsed = ParsedFile(
            *(opened.format, opened.encoding, opened.is_encoding_guessed, opened.separator),
            parts=each.parsed.parts,
        )
        try:
            tables = find_log_tables(each.export.name, opened.sheets, each.source)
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


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _decide(exports: Sequence[ReadExport]) -> None:
    """The conventions of each file of one source."""
    evidence = [each.parsed.evidence for each in exports]
    pooled = Evidence.pooled(evidence)
    years = plausible_years(pooled)
    for each, own in zip(exports, evidence, strict=True):
        decision = Decision(
            each.export.name, own, Evidence(pooled.counts - own.counts), each.source
        )
        each.conventions = decision.conventions(each.source.plausible_years or years)
        each.doubts, each.assumptions = decision.doubts, decision.assumptions
