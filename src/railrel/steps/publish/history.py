"""What outlives a run: the list of runs, their parameters, and checks on how rates have moved."""

import hashlib
import json
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

import polars as pl

from railrel.errors import NotInLogError, valid_choices
from railrel.steps.stage import Check, Finding, Run, Stage
from railrel.warehouse.database import quote_name, read_sql
from railrel.warehouse.files import DATABASE_FILE
from railrel.warehouse.published import FORMAT_VERSION, attach_published
from railrel.wording import figure, group_name, some_of


def _build(run: Run) -> None:
    warehouse = run.warehouse
    warehouse.write("runs")
    warehouse.write("parameter_history")
    database = run.project.out / DATABASE_FILE
    if database.exists():
        with attach_published(warehouse, database, run.scratch):
            for table in ("runs", "parameter_history"):
                # An analyst may have added a column, such as who signed a run.
                for name, kind, *_ in warehouse.query(f"describe published.{table}").iter_rows():
                    warehouse.execute(
                        f"alter table {table} add column if not exists {quote_name(name)} {kind}"
                    )
                warehouse.execute(f"insert into {table} by name from published.{table}")
    warehouse.append("runs", [_this_run(run)])
    warehouse.execute(f"insert into parameter_history by name (\n{read_sql('run_parameters')}\n)")


def _this_run(run: Run) -> dict[str, object]:
    settings = json.dumps(
        run.project.settings.model_dump(mode="json", by_alias=True), ensure_ascii=False
    )
    inputs = json.dumps(run.input_hashes, ensure_ascii=False, sort_keys=True)
    as_of = run.project.as_of
    return {
        "run_number": run.warehouse.value("select coalesce(max(run_number), 0) + 1 from runs"),
        "run_id": run.run_id,
        "started_at": run.started_at,
        "finished_at": datetime.now(UTC).replace(tzinfo=None),
        "railrel_version": version("railrel"),
        "format_version": FORMAT_VERSION,
        "seed": run.project.settings.seed,
        "settings": settings,
        "inputs": inputs,
        "inputs_hash": hashlib.sha256(f"{settings}{inputs}{as_of or ''}".encode()).hexdigest(),
        "as_of": as_of,
    }


def _rates_are_steady(run: Run) -> Finding:
    moved = run.warehouse.query(read_sql("moved_rates"))
    if moved.is_empty():
        return Finding(True, "No failure rate has left the bounds that the run before gave it.")
    changes = [
        f"{_group(row)} from {figure(row['earlier_rate'] or 0)} to {figure(row['failure_rate'])}"
        for row in moved.iter_rows(named=True)
    ]
    return Finding(
        False,
        f"The failure rate has left the last run's bounds for {some_of(changes)}.",
        "Check whether the equipment, the exports or a setting changed; `runs` has the last two.",
        rows=moved.head(10),
    )


def _rates_meet_targets(run: Run) -> Finding:
    rates = run.warehouse.query(
        "select subsystem, component, current_failure_rate, failure_rate, time_unit "
        "from reliability_parameters"
    )
    by_group = {(row["subsystem"], row["component"]): row for row in rates.iter_rows(named=True)}
    missed = []
    for index, target in enumerate(run.project.settings.targets):
        row = by_group.get((target.subsystem, target.component))
        if row is None:
            wanted = _group(target.model_dump())
            with run.unless_yet_to_come("A target"):
                raise NotInLogError(
                    run.project.place("targets", index),
                    f"there is no group '{wanted}'",
                    valid_choices(wanted, map(_group, by_group.values())),
                )
        elif (row["current_failure_rate"] or 0) > target.max_failure_rate:
            missed.append(row | {"max_failure_rate": target.max_failure_rate})
    if not missed:
        return Finding(True, "No current failure rate is above its target.")
    rows = pl.DataFrame(missed, infer_schema_length=None)
    excesses = [
        f"{_group(row)} ({figure(row['current_failure_rate'])} against "
        f"{figure(row['max_failure_rate'])})"
        for row in missed
    ]
    return Finding(
        False,
        f"The current failure rate is above its target for {some_of(excesses)}.",
        "The report shows each group's months and leading causes.",
        rows=rows.head(10),
    )


def _group(row: dict[str, Any]) -> str:
    return group_name(row["subsystem"], row["component"])


STAGE = Stage(
    "history",
    "results",
    {
        "runs": ("source_files",),
        "parameter_history": ("runs", "reliability_parameters", "model_parameters"),
    },
    _build,
    (
        Check(
            "rates_are_steady",
            "parameter_history",
            "No current failure rate lies outside the bounds that the run before gave it.",
            _rates_are_steady,
        ),
        Check(
            "rates_meet_targets",
            "parameter_history",
            "No current failure rate is above its entry under `targets` in the project file.",
            _rates_meet_targets,
        ),
    ),
)
