"""What a run ends with: the report's first screen in a few lines, and where the results are."""

import json
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from railrel.cli.terminal import print_paragraph, print_table
from railrel.project.settings import Project
from railrel.report import formats, vocabulary
from railrel.report.sections.allocation import CHOSEN_ALTERNATIVES, cheapest_plan
from railrel.report.sections.headlines import (
    bounds_of,
    leading_measure,
    observed_sentence,
    result_headline,
    scope_sentence,
)
from railrel.report.sections.quality import OUTCOMES
from railrel.report.tables import Listing, Row, all_rows, first_rows, one_row
from railrel.systems.descriptions import one_unit, rate_names
from railrel.warehouse.database import Warehouse, read_sql
from railrel.warehouse.files import DATABASE_FILE, REPORT_FILE
from railrel.warehouse.published import attach_published
from railrel.wording import counted, figure, group_name, some_of

_SUBSYSTEMS_SHOWN = 10
_SYSTEMS_SHOWN = 4
_WARNINGS_SHOWN = 8
_PROBABILITY_DIGITS = 5


def print_summary(project: Project, steps: Sequence[Row]) -> None:
    print_paragraph(project.name)
    if project.as_of:
        print_paragraph(
            f"As of {project.as_of}: the log as it stood at the end of that day. These are not "
            "the current results, which stay as they are."
        )
    with _results(project) as warehouse:
        print_findings(warehouse)
    print()
    reused = [step["name"] for step in steps if step["is_reused"]]
    if len(reused) == len(steps):
        print("Nothing has changed, so these results stand. --force runs every step again.")
    elif reused:
        print(f"Reused:   {', '.join(reused)}")
    print(f"Report:   {_short(project.out / REPORT_FILE)}")
    print(f"Database: {_short(project.out / DATABASE_FILE)}")


def print_json(project: Project, steps: Sequence[Row]) -> None:
    with _results(project) as warehouse:
        run_number = warehouse.value("select max(run_number) from runs")
        warnings = all_rows(
            warehouse,
            "select topic, message, subsystem from run_notes where level = 'warning' "
            "order by note_id",
        )
    files = {"database": project.out / DATABASE_FILE, "report": project.out / REPORT_FILE}
    found = {"steps": steps, "warnings": warnings, "run_number": run_number, **files}
    print(json.dumps(found | {"as_of": project.as_of}, indent=2, default=str))


@contextmanager
def _results(project: Project) -> Iterator[Warehouse]:
    with (
        closing(Warehouse.create()) as warehouse,
        attach_published(warehouse, project.out / DATABASE_FILE, None),
    ):
        warehouse.execute("set search_path = 'memory,published'")
        yield warehouse


def print_findings(warehouse: Warehouse) -> None:
    _print_rows_read(warehouse)
    _print_subsystems(warehouse)
    _print_systems(warehouse)
    _print_delays(warehouse)
    _print_allocation(warehouse)
    _print_warnings(warehouse)


def _print_rows_read(warehouse: Warehouse) -> None:
    log = warehouse.query("from ingest_log")
    print_paragraph(
        f"{counted(log['rows_read'].to_numpy().sum(), 'row')} in {counted(log.height, 'file')}: "
        + ", ".join(f"{log[f'rows_{outcome}'].sum():,} {outcome}" for outcome in OUTCOMES)
        + "."
    )


def _print_subsystems(warehouse: Warehouse) -> None:
    subsystems = first_rows(
        warehouse,
        _SUBSYSTEMS_SHOWN,
        f"from (\n{read_sql('ranked_groups')}\n) where component is null "
        "order by expected_delay_minutes_per_year desc nulls last, failures desc, subsystem",
    )
    if far := [row for row in subsystems.rows if vocabulary.leads_with_reliability(row)]:
        _print_within_data(far)
    if others := [row for row in subsystems.rows if row not in far]:
        _print_mean_times(others)
    _print_more(subsystems)
    for row in subsystems.rows:
        since = vocabulary.since(row)
        if remark := row["current_note"] or (since and f"The failure rate is {since}."):
            print_paragraph(f"- {row['subsystem']}: {remark}", "  ", "  ")


def _print_within_data(groups: list[Row]) -> None:
    rows = [
        (
            row["subsystem"],
            vocabulary.assets(row),
            row["failures"],
            formats.within_data(row),
            formats.within_data_bounds(row),
            _pattern(row),
        )
        for row in groups
    ]
    print(f"\n{vocabulary.mtbf_heading(groups)}")
    print_table(("subsystem", "assets", "failures", "reliability", _level(groups), "pattern"), rows)


def _print_mean_times(groups: list[Row]) -> None:
    is_tracked = any(row["current_basis"] == "tracked" for row in groups)
    rows = [
        (
            row["subsystem"],
            vocabulary.assets(row),
            row["failures"],
            row["current_mtbf"],
            formats.words(row["time_unit"]),
            formats.bounds_on(row, "current_mtbf") if row["current_mtbf_lower"] else None,
            *[None if row["is_mtbf_extrapolated"] else row["mtbf"]] * is_tracked,
            _pattern(row),
        )
        for row in groups
    ]
    level = _level(groups)
    both = ": now, and by the model of the whole log" if is_tracked else ""
    print(f"\n{vocabulary.mtbf_heading(groups)}{both}")
    figures = ("now", "", level, "model") if is_tracked else ("MTBF", "", level)
    print_table(("subsystem", "assets", "failures", *figures, "pattern"), rows, digits=3)


def _pattern(group: Row) -> str:
    return vocabulary.pattern(group) + (", poor fit" if vocabulary.warns_of_fit(group) else "")


def _level(groups: list[Row]) -> str:
    return f"{groups[0]['confidence'] * 100:g}% bounds"


def _print_systems(warehouse: Warehouse) -> None:
    tops = first_rows(warehouse, _SYSTEMS_SHOWN, read_sql("top_events"))
    if tops:
        print("\nSystem reliability")
    for top in tops.rows:
        name = group_name(top["system"], top["node"] if top["has_siblings"] else None)
        if top["is_default"]:
            name += ": no system is described, so any failure counts"
        print_paragraph(name, "  ", "  ")
        for line in _system_lines(warehouse, top):
            print_paragraph(line, "    ", "  ")
    _print_more(tops)


def _system_lines(warehouse: Warehouse, top: Row) -> list[str]:
    measure, meaning = leading_measure(top), result_headline(top).meaning
    if top[measure] is None:
        return [meaning]
    lines = [_with_bounds(top[measure], meaning, *bounds_of(top, measure))]
    if top["dependence"] and (independent := top[f"{measure}_independent"]) is not None:
        bases = warehouse.query(
            "from system_dependence where system = $system and basis is not null order by rowid",
            system=top["system"],
        )["basis"]
        beta = f" (beta: {some_of(bases, 2).rstrip('.')})" if len(bases) else ""
        lines.append(f"{figure(independent, _PROBABILITY_DIGITS)} without common cause{beta}")
    if top["failure_rate"] is not None:
        rate, unit = figure(top["failure_rate"]), one_unit(top["time_unit"])
        lines.append(f"{rate} failures per {unit} {rate_names(top['measure'])[0]}")
    return [*lines, *filter(None, (scope_sentence(top), observed_sentence(top), top["note"]))]


def _with_bounds(value: float, meaning: str, lower: float | None, upper: float | None) -> str:
    """If one figure needs an exponent, all have one."""
    values = [value] if lower is None or upper is None else [value, lower, upper]
    shown = [figure(each, _PROBABILITY_DIGITS) for each in values]
    if len({"e" in text for text in shown}) > 1:
        shown = [f"{each:.{_PROBABILITY_DIGITS - 1}e}" for each in values]
    spread = f" ({' to '.join(shown[1:])})" if shown[1:] else ""
    return f"{shown[0]} {meaning}{spread}"


def _print_delays(warehouse: Warehouse) -> None:
    leaders = all_rows(
        warehouse,
        "from service_ranking where level = 'subsystem' and delay_share > 0 "
        "order by delay_rank limit 3",
    )
    if len(leaders) > 1:
        shares = (f"{r['subsystem']} ({formats.rough_percent(r['delay_share'])})" for r in leaders)
        print()
        print_paragraph(f"Most delay comes from {', '.join(shares)}.")


def _print_allocation(warehouse: Warehouse) -> None:
    plan = one_row(warehouse, "from allocation_plans where kind = 'chosen'")
    if not plan:
        return
    choices = all_rows(warehouse, CHOSEN_ALTERNATIVES)
    names = (f"{group_name(c['subsystem'], c['component'])}: {c['alternative']}" for c in choices)
    cost = f"{figure(plan['cost'])} {plan['currency'] or ''}".strip()
    cheapest = cheapest_plan(warehouse)
    comparison = (
        f", where the cheapest, at {figure(cheapest['cost'])}, leaves {figure(cheapest['delay'])}"
        if cheapest["cost"] < plan["cost"]
        else ""
    )
    has_bounds = plan["delay_lower"] != plan["delay_upper"]
    spread = f" ({formats.bounds_on(plan, 'delay')})" if has_bounds else ""
    doubt = " Uncertain rates could change that." if plan["is_firm"] is False else ""
    print()
    print_paragraph(
        f"The best investment {'found ' if plan['gap'] else ''}for "
        f"{vocabulary.objective(plan)} costs {cost} and leaves {figure(plan['delay'])} train "
        f"hours of delay a year{spread}{comparison}. It takes {some_of(names)}.{doubt}"
    )


def _print_warnings(warehouse: Warehouse) -> None:
    warnings = first_rows(
        warehouse, _WARNINGS_SHOWN, "from run_notes where level = 'warning' order by note_id"
    )
    if warnings:
        print(f"\n{counted(warnings.total, 'warning')}")
    for row in warnings.rows:
        print_paragraph(f"- {row['message']}", "  ", "  ")
    _print_more(warnings)


def _print_more(listing: Listing) -> None:
    if listing.hidden:
        print(f"  and {listing.hidden:,} more in the report")


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
