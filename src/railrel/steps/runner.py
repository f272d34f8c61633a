"""Stages built and checked, each with no more than its step may see."""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from importlib import import_module
from itertools import groupby

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.steps.catalogue import STEPS, Step
from railrel.steps.stage import Check, Finding, Run, Stage
from railrel.validation.tables import check_table


def stages_of(step: Step) -> tuple[Stage, ...]:
    return import_module(f"railrel.steps.{step.name}").STAGES


def all_stages() -> list[Stage]:
    return [stage for step in STEPS.values() for stage in stages_of(step)]


@cache
def step_of(table: str) -> Step:
    return next(s for s in STEPS.values() if any(table in stage.tables for stage in stages_of(s)))


def stages_for(tables: Iterable[str]) -> list[Stage]:
    """The stages that `tables` need, upstream first."""
    wanted = set(tables)
    needed: list[Stage] = []
    for stage in reversed(all_stages()):
        if not wanted.isdisjoint(stage.tables):
            needed.insert(0, stage)
            wanted.update(*stage.tables.values())
    return needed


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
        if load_contract(table).kind in ("table", "internal")
    ]
    return [*contracts, *stage.checks]


def evaluate_checks(stage: Stage, run: Run) -> Iterator[tuple[Check, Finding]]:
    """Each check with its finding. The first failed blocking one is given, and then raised."""
    for check in checks_of(stage):
        finding = check.evaluate(run)
        yield check, finding
        if not finding.passed and check.is_blocking:
            place = finding.place or f"table {check.table}"
            raise InputError(place, finding.message, finding.remedy)
        if not finding.passed:
            run.note("warning", check.name, str(finding))


def build_stages(stages: Iterable[Stage], run: Run) -> Iterator[tuple[Check, Finding]]:
    """Build the stages in the run's database, and give each check's finding as it is made."""
    for step, its_stages in groupby(stages, key=lambda stage: step_of(next(iter(stage.tables)))):
        with run.confined_to(step):
            for stage in its_stages:
                run.progress(f"Building {', '.join(stage.tables)}")
                stage.build(run)
                yield from evaluate_checks(stage, run)


def run_stages(stages: Iterable[Stage], run: Run) -> list[tuple[Check, Finding]]:
    return list(build_stages(stages, run))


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
