"""Notes on how the exports were read, and errors for exports that can be read in two ways."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

from railrel.errors import InputError, valid_choices
from railrel.ingest.discovery import unread_files
from railrel.ingest.parsing import ReadExport
from railrel.ingest.records.exclusion import column_kind, value_kind
from railrel.ingest.records.role_values import unit_of
from railrel.ingest.tables.column_names import read_name
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.values.evidence import Evidence
from railrel.notation.labels import label_key, label_pattern
from railrel.notation.roles import DEFAULT_UNITS
from railrel.project.settings import Project
from railrel.wording import some_of

Level = Literal["warning", "assumption", "info"]
Note = tuple[Level, str]

_FEWEST_SWAPPED = 5


def tables_of(export: ReadExport) -> list[LogColumns]:
    tables: list[LogColumns] = []
    for part in export.parsed.parts:
        if part.columns not in tables:
            tables.append(part.columns)
    return tables


def refuse_unclear_exports(project: Project, exports: Sequence[ReadExport]) -> None:
    for export in exports:
        for doubt in export.doubts.values():
            raise doubt
    for index in range(len(project.settings.sources)):
        own = [export for export in exports if export.export.source_index == index]
        if all(export.parsed.why_no_log for export in own):
            raise InputError(
                project.place("sources", index, "path"),
                f"no file here is a failure log ({own[0].export.name}: {own[0].parsed.why_no_log})",
                "Correct the path, or map the roles under `columns`; `railrel init` proposes them.",
            )
    evidence = Evidence.pooled(export.parsed.evidence for export in exports)
    if evidence["offset"] and evidence["no_offset"] and not project.settings.time_zone:
        export = next(each for each in exports if each.parsed.evidence["no_offset"])
        place, text = export.parsed.evidence.examples["no_offset"]
        raise InputError(
            f"{export.export.name}, {place}",
            f"'{text}' has no offset from UTC, while '{evidence.examples['offset'][1]}' has one",
            "Set `time_zone` in project.yaml, such as Europe/Paris.",
        )
    tables = [table for export in exports for table in tables_of(export)]
    for keys, column, _ in _conditions(project):
        if tables and not evidence[column_kind(column)]:
            names = [name for table in tables for name in (*table.roles, *table.names)]
            cause = f"no export has the role or column '{column}'"
            raise InputError(project.place(*keys), cause, valid_choices(column, names))


def _conditions(project: Project) -> Iterator[tuple[tuple[str | int, ...], str, Sequence[str]]]:
    for index, rule in enumerate(project.settings.exclude):
        for key, conditions in (("where", rule.where), ("unless", rule.unless)):
            for column, values in conditions.items():
                yield ("exclude", index, key, column), column, values


def notes_on(project: Project, exports: Sequence[ReadExport], this_year: int) -> Iterator[Note]:
    """Each note is given once, with the names of the files that it is about."""
    files: dict[Note, list[str]] = defaultdict(list)
    usual: dict[int, set[str]] = defaultdict(set)
    for export in exports:
        usual[export.export.source_index].update(*(table.roles for table in tables_of(export)))
    for export in exports:
        of_roles = _role_notes(export, usual[export.export.source_index])
        for note in dict.fromkeys([*_file_notes(export), *of_roles]):
            files[note].append(export.export.name)
    for (level, remark), names in files.items():
        yield level, f"{some_of(names)}: {remark}."
    if unread := unread_files(project):
        remedy = "If it is part of the log, unpack it, save it as CSV or name it under `path`."
        yield "warning", f"{some_of(unread)}: not read. {remedy}"
    yield from _row_notes(project, exports)
    if not project.as_of:
        yield from _future_notes(exports, this_year)
    yield from _exclusion_notes(project, exports)
    yield from _sheet_notes(project, exports)


def _file_notes(export: ReadExport) -> Iterator[Note]:
    parsed, evidence = export.parsed, export.parsed.evidence
    if parsed.why_no_log:
        yield "warning", "skipped as no failure log. If that is wrong, map its roles in `columns`"
    elif parsed.is_encoding_guessed:
        yield "assumption", f"not UTF-8, and read as {parsed.encoding}. `encoding` decides this"
    if parsed.sheets_in_doubt and not parsed.why_no_log:
        sheets = some_of([f"'{name}'" for name in parsed.sheets_in_doubt])
        yield "warning", f"sheet {sheets} is unlike the log and was skipped. `sheets` decides this"
    if parsed.merged_rows:
        remark = f"rows that share a merged cell with the row above: {parsed.merged_rows:,}"
        yield "warning", f"{remark}. Each counts as a record; if it only continues one, join them"
    for assumption in export.assumptions:
        yield "assumption", assumption
    if 2 * evidence["downtime_too_long"] > evidence["downtime_checked"]:
        remark = "most downtimes are far longer than the time until restoration"
        yield "warning", f"{remark}. If they are not in hours, set `downtime_unit`"
    if evidence["hours_and_minutes"]:
        yield "assumption", "a duration such as 1:30 is read as hours and minutes"
    # In the wrong locale 03/04 becomes a date with its parts swapped, while 13/04 stays text.
    if (
        parsed.format.startswith("workbook")
        and evidence["swappable"] >= _FEWEST_SWAPPED
        and evidence["swappable"] + evidence["ordered"] == evidence["date"]
        and evidence["ordered"]
        and not evidence["either_order"]
    ):
        remark = "only days above 12 are text, so the spreadsheet may have swapped day and month"
        yield "warning", f"{remark} in the other dates. Use the original export"


def _role_notes(export: ReadExport, usual: set[str]) -> Iterator[Note]:
    for table in tables_of(export):
        for remark in table.warnings:
            yield "warning", f"{remark}. Settle it under `sources` in project.yaml"
        guessed = [f"{r} from '{table.name_of(r)}'" for r in table.roles if table.name_of(r) != r]
        if guessed:
            yield "info", f"read as {table.layout}, with {', '.join(guessed)}"
        watched = ("asset", "subsystem", "component", "cause", "record_id", "event", "count")
        if lacking := [role for role in watched if role in usual and role not in table.roles]:
            remark = (
                f"a table has no column for {' or '.join(lacking)}, while others of its source do"
            )
            yield "warning", f"{remark}. If it was renamed, list its names under `columns`"
        for role, (setting, unit) in DEFAULT_UNITS.items():
            if role in table.roles and not unit_of(role, table, export.source):
                name = table.name_of(role)
                level: Level = "assumption" if label_key(name) == role else "warning"
                yield (
                    level,
                    f"'{name}' states no unit and is read in {unit}. `{setting}` decides this",
                )


def _row_notes(project: Project, exports: Sequence[ReadExport]) -> Iterator[Note]:
    def first(kind: str) -> tuple[int, str, str]:
        found = [(e.export.name, e.parsed.evidence) for e in exports if e.parsed.evidence[kind]]
        place, text = found[0][1].examples[kind]
        return sum(evidence[kind] for _, evidence in found), f"{found[0][0]}, {place}", text

    evidence = Evidence.pooled(export.parsed.evidence for export in exports)
    if evidence["uneven"]:
        count, place, _ = first("uneven")
        remark = f"Rows with fewer cells than the header, or empty ones too many: {count:,}"
        yield "warning", f"{remark}, the first at {place}. Check that their cells are not shifted."
    for role, effect in (("asset", "count for no asset"), ("record_id", "are matched by content")):
        if evidence[f"rounded_{role}"]:
            count, place, text = first(f"rounded_{role}")
            remark = f"{place}: a spreadsheet has rounded the {role} to '{text}'"
            yield "warning", f"{remark}. Such rows ({count:,}) {effect}. Export the ids as text."
    if evidence["sum"]:
        _, place, text = first("sum")
        remark = f"{place}: '{text}' is the sum of the lifetimes above it, and counts as one more"
        yield "warning", f"{remark}. If it is a total, delete it or label it Total."
    if evidence["placeholder"]:
        count, _, text = first("placeholder")
        remark = f"An asset such as '{text}' is taken as unknown ({count:,} rows)"
        yield "assumption", f"{remark}. `placeholders` decides this."
    if evidence["offset"] and not project.settings.time_zone:
        yield "assumption", "Times with an offset are given in UTC. Set `time_zone` for local time."


def _future_notes(exports: Sequence[ReadExport], this_year: int) -> Iterator[Note]:
    """Only a warning: to quarantine them would make the numbers depend on the day of the run."""
    for export in exports:
        last = export.conventions.years[1] if export.conventions else this_year
        years = export.parsed.evidence.numbered("year")
        if future := sorted(year for year in years if this_year < year <= last):
            remark = f"{export.export.name}: failures are dated {some_of(map(str, future))}"
            remedy = "Correct them, or see `plausible_years`, `date_order` and `calendar`."
            yield "warning", f"{remark}, in the future, which stretches the exposure. {remedy}"


def _exclusion_notes(project: Project, exports: Sequence[ReadExport]) -> Iterator[Note]:
    evidence = Evidence.pooled(export.parsed.evidence for export in exports)
    for keys, column, values in _conditions(project):
        place = project.place(*keys)
        if unseen := [f"'{value}'" for value in values if not evidence[value_kind(column, value)]]:
            yield "warning", f"{place}: no row has {some_of(unseen)}. Check the spelling."
        if lacking := [
            export.export.name
            for export in exports
            if any(not part.evidence[column_kind(column)] for part in export.parsed.parts)
        ]:
            remark = f"the rule is not applied to {some_of(lacking)}, for lack of the column"
            yield "warning", f"{place}: {remark}. Add a rule if it has another name there."


def label_notes(spellings: Mapping[str, Mapping[str, int]]) -> Iterator[Note]:
    """Warn of labels that count as different but probably name the same thing."""
    assets = spellings["asset"]
    if padded := sorted(a for a in assets if a[0] == "0" and a.lstrip("0") in assets):
        pairs = some_of(f"{asset} and {asset.lstrip('0')}" for asset in padded)
        remedy = "If a spreadsheet dropped the zeros, export the ids as text."
        yield "warning", f"These count as different assets: {pairs}. {remedy}"
    for role in ("subsystem", "component"):
        alike: dict[str, dict[str, str]] = defaultdict(dict)
        for label in sorted(spellings[role]):
            alike[read_name(label).whole][label_key(label)] = f"'{label}'"
        if groups := [" and ".join(each.values()) for each in alike.values() if len(each) > 1]:
            remedy = "If they are one, correct the export."
            yield "warning", f"These count as different {role}s: {some_of(groups)}. {remedy}"


def _sheet_notes(project: Project, exports: Sequence[ReadExport]) -> Iterator[Note]:
    for index, source in enumerate(project.settings.sources):
        own = [export.parsed for export in exports if export.export.source_index == index]
        used = {label_key(part.sheet or "") for parsed in own for part in parsed.parts}
        others = [name for parsed in own for name in parsed.sheets_skipped]
        for name in source.sheets:
            if not any(map(label_pattern(name).fullmatch, used)):
                place = project.place("sources", index, "sheets")
                yield (
                    "warning",
                    f"{place}: no sheet is named '{name}'. {valid_choices(name, others)}",
                )
