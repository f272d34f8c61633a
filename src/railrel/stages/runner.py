"""Stages put in order, built and checked. Dagster and the Python API both go through here."""

import pkgutil
from collections.abc import Iterable, Iterator
from functools import cache, partial
from graphlib import TopologicalSorter
from importlib import import_module

import railrel.stages
from railrel.errors import InputError
from railrel.stages.stage import Check, Finding, Run, Stage
from railrel.validation.contracts import load_contract
from railrel.validation.tables import check_table


@cache
def _discovered_stages() -> tuple[Stage, ...]:
    names = [module.name for module in pkgutil.iter_modules(railrel.stages.__path__)]
    modules = [import_module(f"railrel.stages.{name}") for name in names]
    return tuple(module.STAGE for module in modules if hasattr(module, "STAGE"))


@cache
def all_stages() -> tuple[Stage, ...]:
    """The `STAGE` of every module in this package that has one, upstream first."""
    stages = stages_for(table for stage in _discovered_stages() for table in stage.tables)
    return tuple(sorted(stages, key=lambda stage: "run_notes" in stage.tables))


def stages_for(tables: Iterable[str], stages: Iterable[Stage] = ()) -> tuple[Stage, ...]:
    """The stages that `tables` need, upstream first."""
    makers = {table: stage for stage in stages or _discovered_stages() for table in stage.tables}
    needed: dict[str, Stage] = {}
    order: TopologicalSorter[str] = TopologicalSorter()
    pending = [makers[table] for table in tables]
    while pending:
        stage = pending.pop(0)
        if stage.name not in needed:
            needed[stage.name] = stage
            upstream = [makers[table] for table in upstream_tables(stage)]
            order.add(stage.name, *(maker.name for maker in upstream))
            pending.extend(upstream)
    return tuple(needed[name] for name in order.static_order())


def upstream_tables(stage: Stage) -> list[str]:
    sources = {source for sources in stage.tables.values() for source in sources}
    return sorted(sources - set(stage.tables))


def checks_of(stage: Stage) -> list[Check]:
    """A contract check for each table that is stored, then the stage's own checks."""
    contracts = [
        Check(
            "contract",
            table,
            f"Every row meets data_contracts/{table}.yaml.",
            partial(_meets_contract, table),
            is_blocking=True,
        )
        for table in stage.tables
        if load_contract(table).kind == "table"
    ]
    return [*contracts, *stage.checks]


def evaluate_checks(stage: Stage, run: Run) -> Iterator[tuple[Check, Finding]]:
    """Each check with its finding. Once all are given, a failed blocking one is raised."""
    refusals = []
    for check in checks_of(stage):
        finding = check.evaluate(run)
        if not finding.passed and check.is_blocking:
            place = finding.place or f"table {check.table}"
            refusals.append(InputError(place, finding.message, finding.remedy))
        elif not finding.passed:
            run.note("warning", check.name, f"{finding.message.rstrip('.')}. {finding.remedy}")
        yield check, finding
    if refusals:
        raise refusals[0]


def run_stages(stages: Iterable[Stage], run: Run) -> list[tuple[Check, Finding]]:
    findings: list[tuple[Check, Finding]] = []
    for stage in stages:
        stage.build(run)
        findings.extend(evaluate_checks(stage, run))
    return findings


def _meets_contract(table: str, run: Run) -> Finding:
    breach = check_table(run.warehouse, load_contract(table))
    if breach is None:
        return Finding(True, "Every row meets the contract.")
    return Finding(
        False,
        f"breaks its contract: {breach.description}",
        "railrel computed this table, so the fault is railrel's: please report it with the rows.",
        rows=breach.rows,
    )
