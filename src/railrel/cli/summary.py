"""What a run ends with: a few lines that a manager could read, and where the results are."""

from contextlib import closing
from pathlib import Path
from typing import Any

from railrel.cli.terminal import print_paragraph, print_table
from railrel.project.settings import Project
from railrel.report.vocabulary import pattern
from railrel.warehouse.database import Warehouse
from railrel.warehouse.published import DATABASE_FILE, REPORT_FILE, attach_published
from railrel.wording import counted, figure, group_name, some_of

_SUBSYSTEMS_SHOWN = 10
_SYSTEMS_SHOWN = 4
_WARNINGS_SHOWN = 4


def print_summary(project: Project) -> None:
    with (
        closing(Warehouse.create()) as warehouse,
        attach_published(warehouse, project.out / DATABASE_FILE, None),
    ):
        print_paragraph(project.name)
        _print_rows_read(warehouse)
        _print_subsystems(warehouse)
        _print_systems(warehouse)
        _print_delays(warehouse)
        _print_allocation(warehouse)
        _print_warnings(warehouse)
    print(f"\nReport:   {_short(project.out / REPORT_FILE)}")
    print(f"Database: {_short(project.out / DATABASE_FILE)}")


def _rows(warehouse: Warehouse, sql: str) -> list[dict[str, Any]]:
    return warehouse.query(sql).to_dicts()


def _print_rows_read(warehouse: Warehouse) -> None:
    log = warehouse.query("from published.ingest_log")
    print_paragraph(
        f"{counted(log['rows_read'].to_numpy().sum(), 'row')} in {counted(log.height, 'file')}: "
        + ", ".join(
            f"{log[f'rows_{outcome}'].sum():,} {outcome}"
            for outcome in ("accepted", "duplicate", "excluded", "quarantined")
        )
        + "."
    )


def _print_subsystems(warehouse: Warehouse) -> None:
    subsystems = _rows(
        warehouse,
        "from published.reliability_parameters where component is null "
        "order by failures desc, subsystem",
    )
    rows = [
        (
            row["subsystem"],
            row["failures"],
            row["mtbf"],
            row["time_unit"].replace("_", " "),
            _bounds(row["mtbf_lower"], row["mtbf_upper"]),
            pattern(row),
        )
        for row in subsystems[:_SUBSYSTEMS_SHOWN]
    ]
    level = f"{subsystems[0]['confidence'] * 100:g}% bounds" if subsystems else ""
    print("\nMean time between failures (MTBF) of one asset")
    print_table(("subsystem", "failures", "MTBF", "", level, "pattern"), rows, digits=3)
    if len(subsystems) > len(rows):
        print(f"  and {counted(len(subsystems) - len(rows), 'more subsystem')} in the report")


def _bounds(lower: float | None, upper: float | None) -> str | None:
    if lower is None:
        return None
    return f"above {figure(lower)}" if upper is None else f"{figure(lower)} to {figure(upper)}"


def _print_systems(warehouse: Warehouse) -> None:
    systems = _rows(warehouse, "from published.systems")
    if systems:
        print("\nSystem reliability")
    for row in systems[:_SYSTEMS_SHOWN]:
        has_siblings = sum(other["system"] == row["system"] for other in systems) > 1
        name = group_name(row["system"], row["node"] if has_siblings else None)
        print_paragraph(f"{name}: {_system_result(row)}", "  ", "  ")
    if len(systems) > _SYSTEMS_SHOWN:
        print(f"  and {len(systems) - _SYSTEMS_SHOWN:,} more in the report")


def _system_result(row: dict[str, Any]) -> str:
    if row["measure"] == "probability":
        measure, meaning = "probability", "probability of failure"
    elif row["reliability"] is None:
        measure, meaning = "availability", "availability"
    else:
        mission = f"{figure(row['mission_time'], 6)} {row['time_unit'].replace('_', ' ')}"
        measure, meaning = "reliability", f"chance of {mission} without failure"
    if row[measure] is None:
        return row["note"] or "no result."
    result = f"{figure(row[measure], 5)} {meaning}"
    if row["dependence"] is None:
        return f"{result}."
    return f"{result} with common cause, {figure(row[f'{measure}_independent'], 5)} without."


def _print_delays(warehouse: Warehouse) -> None:
    leaders = _rows(
        warehouse,
        "from published.service_ranking where level = 'subsystem' and delay_share > 0 "
        "order by delay_rank, subsystem",
    )
    if len(leaders) > 1:
        shares = (f"{row['subsystem']} ({row['delay_share']:.0%})" for row in leaders[:3])
        print()
        print_paragraph(f"Most delay comes from {', '.join(shares)}.")


def _print_allocation(warehouse: Warehouse) -> None:
    for plan in _rows(warehouse, "from published.allocation_plans where kind = 'chosen'"):
        choices = _rows(warehouse, "from published.allocation_choices where plan_id = 1")
        names = (
            f"{group_name(row['subsystem'], row['component'])}: {row['alternative']}"
            for row in choices
        )
        cost = f"{figure(plan['cost'])} {plan['currency'] or ''}".strip()
        print()
        print_paragraph(
            f"The best investment {'found ' if plan['gap'] else ''}costs {cost} and leaves "
            f"{figure(plan['delay'])} train hours of delay a year ({some_of(names)})."
        )


def _print_warnings(warehouse: Warehouse) -> None:
    warnings = _rows(warehouse, "from published.run_notes where level = 'warning' order by note_id")
    if warnings:
        print(f"\n{counted(len(warnings), 'warning')}")
    for row in warnings[:_WARNINGS_SHOWN]:
        print_paragraph(f"- {row['message']}", "  ", "  ")
    if len(warnings) > _WARNINGS_SHOWN:
        print(f"  and {len(warnings) - _WARNINGS_SHOWN:,} more in the report")


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
