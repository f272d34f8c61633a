"""Settings proposed from the exports themselves, with what was guessed and what is in doubt."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from railrel.errors import InputError
from railrel.ingest.discovery import find_exports, glob_matches, with_home
from railrel.ingest.formats.opening import open_file
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.parsing import Parser, ReadExport
from railrel.ingest.records_view import count_spellings
from railrel.ingest.tables.column_values import LOG_ROLES, date_columns
from railrel.ingest.tables.headers import HeaderSearch
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.tables.log_tables import NoLogError, find_log_tables
from railrel.ingest.values.numbers import SECONDS_IN
from railrel.notation.roles import DEFAULT_UNITS
from railrel.project.settings import Project, project_from
from railrel.project.sources import Source


class _SideTableError(InputError):
    """A register or meter table. It holds dates, so a run would take it for a log."""


@dataclass
class ProposedSource:
    paths: list[str]
    layout: str
    columns: dict[str, list[str]]
    unused: list[str] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    checks: list[str] = field(default_factory=list)
    """What the files do not settle. The settings then hold the likeliest choice."""
    rows: int = 0

    def as_setting(self) -> dict[str, Any]:
        return {"path": self.paths, "layout": self.layout, "columns": self.columns, **self.settings}


@dataclass(frozen=True)
class NeededSetting:
    """A top-level setting that a trial run turned out to need."""

    key: str
    value: str | float | dict[str, str]
    reason: str


@dataclass
class Proposal:
    sources: list[ProposedSource]
    left_out: dict[str, InputError]
    """Files that are no log, with the reason."""
    causes: Counter[str] = field(default_factory=Counter)
    bad_rows: Counter[str] = field(default_factory=Counter)
    """By the rule that refuses them."""
    needed_settings: list[NeededSetting] = field(default_factory=list)
    refusal: InputError | None = None
    """The error that stops a run, if no setting cures it."""

    def as_settings(self) -> dict[str, Any]:
        amended = {needed.key: needed.value for needed in self.needed_settings}
        return {"sources": [source.as_setting() for source in self.sources], **amended}


def propose(folder: Path, given: Sequence[str], scratch: Path) -> Proposal:
    """`given` are files, folders or globs. The proposal names them as seen from `folder`."""
    patterns = [_seen_from(folder, each) for each in given]
    logs, left_out = _find_logs(folder, given, patterns)
    sources = [
        _merged(list(group)) for _, group in groupby(logs, lambda s: (s.layout, set(s.columns)))
    ]
    project = _project(folder, [source.as_setting() for source in sources])
    exports = Parser(project, scratch).read_all()
    sources = [
        settled
        for index, source in enumerate(sources)
        for settled in _settled(source, [e for e in exports if e.export.source_index == index])
    ]
    proposal = Proposal(sources, left_out, Counter(count_spellings(scratch, exports)["cause"]))
    is_skippable = all(isinstance(error, NoLogError) for error in left_out.values())
    if len(sources) == 1 and is_skippable and not any(Path(p).is_file() for p in given):
        # Folders and globs are kept, so that exports which arrive later are read too.
        sources[0].paths = patterns
    return proposal


def _seen_from(folder: Path, given: str) -> str:
    path = with_home(given)
    if not path.exists() and not glob_matches(Path(), path):
        raise InputError(given, "does not exist", "Give exports, or folders that hold them.")
    real = path.parent.resolve() / path.name
    is_near = real.is_relative_to(folder.resolve().parent)
    return Path(os.path.relpath(real, folder.resolve()) if is_near else real).as_posix()


def _project(folder: Path, sources: list[dict[str, Any]]) -> Project:
    return project_from({"sources": sources}, folder, folder / "out")


def _find_logs(
    folder: Path, given: Sequence[str], patterns: list[str]
) -> tuple[list[ProposedSource], dict[str, InputError]]:
    logs, left_out = [], {}
    try:
        exports = find_exports(_project(folder, [{"path": patterns}]))
    except InputError as error:
        remedy = "Give CSV, workbook, Parquet or JSON files."
        raise InputError(", ".join(given), error.cause, remedy) from None
    for export in exports:
        try:
            logs.append(_log_in(RawFile.open(export.path, export.name)))
        except InputError as error:
            if export.is_named and not isinstance(error, NoLogError | _SideTableError):
                raise
            left_out[export.name] = error
    if not logs:
        first = next(iter(left_out.values()))
        raise InputError(*first.args)
    return logs, left_out


def _log_in(file: RawFile) -> ProposedSource:
    source = Source(path=(file.name,))
    search = HeaderSearch(LOG_ROLES, source)
    sheets = open_file(file, source, search.rate).sheets
    checks = []
    try:
        tables = find_log_tables(file.name, sheets, source, search)
    except InputError:
        headers = filter(None, map(search.header_of, sheets))
        dates = [names[0] for header in headers if (names := date_columns(header))]
        if not dates:
            raise
        if any(map(_is_register_date, dates)):
            cause = "looks like a table for `asset_register` or `meter_readings`"
            raise _SideTableError(file.name, cause, "Give the failure log too.") from None
        source = Source(path=(file.name,), columns={"failed_at": tuple(dict.fromkeys(dates))})
        tables = find_log_tables(file.name, sheets, source, HeaderSearch(LOG_ROLES, source))
        checks.append(f"failed_at is taken from '{dates[0]}' only because it holds dates")
    proposed = _merged([_as_source(file.name, table.columns) for table in tables])
    proposed.checks += checks
    return proposed


def _is_register_date(name: str) -> bool:
    return any(
        word in name.casefold() for word in ("service", "commission", "retire", "read_", "reading")
    )


def _as_source(name: str, table: LogColumns) -> ProposedSource:
    source = ProposedSource(
        [name],
        table.layout,
        {role: [table.name_of(role)] for role in table.roles},
        [name for index, name in enumerate(table.names) if index not in table.roles.values()],
        checks=list(table.warnings),
    )
    for role, (setting, unit) in DEFAULT_UNITS.items():
        if role in table.roles and table.unit_of(role) not in SECONDS_IN:
            source.checks.append(f"'{table.name_of(role)}' is read in {unit}; else set {setting}")
    return source


def _merged(sources: Sequence[ProposedSource]) -> ProposedSource:
    def once(lists: Any) -> list[str]:
        return list(dict.fromkeys(item for items in lists for item in items))

    roles = once(source.columns for source in sources)
    # An empty name lets a table go without the column.
    columns = {role: once(source.columns.get(role, [""]) for source in sources) for role in roles}
    return ProposedSource(
        once(source.paths for source in sources),
        sources[0].layout,
        columns,
        once(source.unused for source in sources),
        checks=once(source.checks for source in sources),
    )


def _settled(source: ProposedSource, exports: Sequence[ReadExport]) -> list[ProposedSource]:
    """The source with its conventions written out, split where its files differ in them."""
    groups: list[ProposedSource] = []
    for export in exports:
        settings = _conventions(export)
        last = groups[-1].settings if groups else None
        if last is None or any(last.get(key, value) != value for key, value in settings.items()):
            groups.append(ProposedSource([], source.layout, source.columns, source.unused))
            groups[-1].checks += source.checks
        group = groups[-1]
        group.paths.append(export.export.name)
        group.rows += sum(part.row_counts["rows_read"] for part in export.parsed.parts)
        for key, doubt in export.doubts.items():
            if not any(check.startswith(key) for check in group.checks):
                group.checks.append(f"{key} is a guess: in {doubt.place}, {doubt.cause}")
        if export.parsed.is_encoding_guessed and "encoding" not in group.settings:
            group.checks.append(f"encoding is a guess: {export.export.name} is not UTF-8")
        if sheets := export.parsed.sheets_in_doubt:
            group.checks.append(f"{export.export.name}: sheet {', '.join(sheets)} is skipped")
        group.settings |= settings
    return groups


def _conventions(export: ReadExport) -> dict[str, str]:
    evidence, chosen = export.parsed.evidence, export.conventions
    if chosen is None:
        return {}
    is_calendar_open = "calendar" in export.doubts
    settings = {
        "encoding": export.parsed.is_encoding_guessed and export.parsed.encoding,
        "date_order": bool(evidence["ordered"]) and chosen.date_order,
        "calendar": (is_calendar_open or chosen.calendar == "jalali") and "jalali",
        "decimal_mark": bool(evidence["either_point"] + evidence["either_comma"])
        and chosen.decimal_mark,
    }
    return {key: value for key, value in settings.items() if value}
