"""The working table of records that a step has set aside, each with its reason."""

from typing import Any

from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql


def start_verdicts(run: Run) -> None:
    run.warehouse.execute(
        "create or replace temporary table verdicts "
        "(record_number bigint, outcome varchar, reason varchar, detail varchar)"
    )


def add_verdicts(run: Run, step: str, **parameters: Any) -> None:
    """Run the step's SELECT in sql/records. Later steps no longer see what it sets aside."""
    run.warehouse.execute(f"insert into verdicts by name (\n{read_sql(step)}\n)", **parameters)


def set_variable(run: Run, name: str, value: str | None) -> None:
    """For `getvariable` in a view, which takes no parameters."""
    run.warehouse.execute(f"set variable {name} = $value::varchar", value=value)
