"""Stages put in order, built and checked. Dagster and the Python API both go through here."""

from collections.abc import Iterable, Iterator
from functools import partial

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.steps.fits import availability, fitting, fleet, forecasts
from railrel.steps.ingest import records as ingest
from railrel.steps.observations import exposure, records
from railrel.steps.planning import allocation, service
from railrel.steps.publish import history, notes, views
from railrel.steps.stage import Check, Finding, Run, Stage
from railrel.steps.systems import common_cause, risk
from railrel.steps.systems import reliability as systems
from railrel.validation.tables import check_table

STAGES = (
    ingest.STAGE,
    records.STAGE,
    exposure.STAGE,
    availability.STAGE,
    fitting.STAGE,
    fleet.STAGE,
    forecasts.STAGE,
    common_cause.STAGE,
    systems.STAGE,
    risk.STAGE,
    service.STAGE,
    allocation.STAGE,
    views.STAGE,
    history.STAGE,
    notes.STAGE,
)
"""In the order in which they run."""


def stages_for(tables: Iterable[str]) -> list[Stage]:
    """The stages that `tables` need, upstream first."""
    wanted = set(tables)
    needed: list[Stage] = []
    for stage in reversed(STAGES):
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
            run.note("warning", check.name, str(finding))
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
