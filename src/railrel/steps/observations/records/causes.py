"""Cause codes mapped to subsystem and component, by rules and a lookup table."""

import re
from dataclasses import dataclass
from functools import partial

import polars as pl

from railrel.errors import InputError
from railrel.ingest.side_tables import Role, read_table
from railrel.notation.labels import label_key, label_pattern
from railrel.project.records import Causes
from railrel.steps.observations.records.verdicts import set_variable
from railrel.steps.observations.spellings import UNASSIGNED, WHOLE_LOG, Spellings
from railrel.steps.stage import Run
from railrel.wording import some_of

_TABLE_ROLES = {
    "cause": Role("label", ("code", "cause code", "failure code", "کد", "علت"), is_required=True),
    "subsystem": Role("label", ("system", "زیرسیستم", "زیرسامانه")),
    "component": Role("label", ("part", "قطعه")),
}
_UNMAPPED_OUTCOMES = {"keep": "accepted", "exclude": "excluded", "quarantine": "quarantined"}
_GROUP_COLUMNS = {"subsystem": pl.String, "component": pl.String}


@dataclass(frozen=True)
class _Entry:
    code: str
    subsystem: str | None
    component: str | None
    place: str

    @property
    def is_pattern(self) -> bool:
        return bool(re.search(r"[*?]", self.code))


def map_causes(run: Run) -> None:
    """Write `cause_map` for the codes in the log, and `mapped_groups` with every target."""
    causes = run.project.settings.causes
    entries: list[_Entry] = []
    mapped: dict[str, _Entry] = {}
    if causes:
        logged = run.warehouse.query("select distinct subsystem, component from whole_log")
        names = Spellings(logged["subsystem"]), Spellings(logged["component"])
        entries = [*_rule_entries(run, causes, *names), *_table_entries(run, causes, *names)]
        mapped = _match(_logged_codes(run), entries)
        _note_unused_rules(run, causes, mapped)
    rows = [(code, entry.subsystem, entry.component) for code, entry in mapped.items()]
    targets = [(entry.subsystem, entry.component) for entry in entries if entry.subsystem]
    warehouse = run.warehouse
    warehouse.write_temporary(
        "cause_map", pl.DataFrame(rows, {"cause": pl.String, **_GROUP_COLUMNS}, orient="row")
    )
    warehouse.write_temporary(
        "mapped_groups", pl.DataFrame(targets, _GROUP_COLUMNS, orient="row").unique()
    )
    has_subsystems = targets or warehouse.value(
        "select true from records where subsystem is not null and rule is null limit 1"
    )
    set_variable(run, "fallback_subsystem", UNASSIGNED if has_subsystems else WHOLE_LOG)
    set_variable(run, "unmapped_outcome", _UNMAPPED_OUTCOMES[causes.unmapped] if causes else None)


def _logged_codes(run: Run) -> list[str]:
    codes = run.warehouse.query("select distinct cause from whole_log where cause is not null")
    has_readable_rows = run.warehouse.value("select true from records where rule is null limit 1")
    if codes.is_empty() and has_readable_rows:
        raise InputError(
            run.project.place("causes"),
            "no export has a cause code to map",
            "Name the column under the source, as `columns: {cause: NAME}`, or remove `causes`.",
        )
    return codes["cause"].to_list()


def _rule_entries(
    run: Run, causes: Causes, subsystems: Spellings, components: Spellings
) -> list[_Entry]:
    entries = [
        _Entry(
            code,
            subsystems.of(rule.subsystem) if rule.subsystem else None,
            components.of(rule.component) if rule.component else None,
            run.project.place("causes", "map", index),
        )
        for index, rule in enumerate(causes.map)
        for code in rule.codes
    ]
    _refuse_contradictions(entries)
    return entries


def _table_entries(
    run: Run, causes: Causes, subsystems: Spellings, components: Spellings
) -> list[_Entry]:
    if not causes.table:
        return []
    path = causes.table.path
    warn = partial(run.note, "warning", "cause_table")
    table = read_table(run.project.folder / path, _TABLE_ROLES, causes.table, warn)
    table = table.with_columns(
        subsystems.of_column(table["subsystem"]), components.of_column(table["component"])
    )
    entries = [
        _Entry(row["cause"], row["subsystem"], row["component"], f"{path}, row {row['source_row']}")
        for row in table.iter_rows(named=True)
        if row["subsystem"] or row["component"]
    ]
    if not entries:
        raise InputError(
            path,
            "gives no code a subsystem or a component",
            "Add a `subsystem` column, or name it, as in "
            "`table: {path: ..., columns: {subsystem: NAME}}`.",
        )
    _refuse_contradictions(entries)
    return entries


def _refuse_contradictions(entries: list[_Entry]) -> None:
    first: dict[str, _Entry] = {}
    for entry in entries:
        earlier = first.setdefault(label_key(entry.code), entry)
        if (earlier.subsystem, earlier.component) != (entry.subsystem, entry.component):
            raise InputError(
                entry.place,
                f"the code '{entry.code}' is already mapped elsewhere, at {earlier.place}",
                "Keep one of the two.",
            )


def _match(codes: list[str], entries: list[_Entry]) -> dict[str, _Entry]:
    """A code written in full wins over any pattern; among equals, the first."""
    exact = {label_key(entry.code): entry for entry in reversed(entries)}
    patterns = [(label_pattern(entry.code), entry) for entry in entries if entry.is_pattern]
    mapped = {}
    for code in codes:
        key = label_key(code)
        by_pattern = (entry for pattern, entry in patterns if pattern.fullmatch(key))
        if entry := exact.get(key) or next(by_pattern, None):
            mapped[code] = entry
    return mapped


def _note_unused_rules(run: Run, causes: Causes, mapped: dict[str, _Entry]) -> None:
    used = {label_key(entry.code) for entry in mapped.values()}
    unused = [code for rule in causes.map for code in rule.codes if label_key(code) not in used]
    if unused:
        run.note(
            "warning",
            "unused_codes",
            f"No row is mapped by these codes under `causes`: {some_of(unused)}. If one is "
            "misspelled, or an earlier pattern takes its rows, its group has too few failures.",
        )
