"""The working table of records that a rule has set aside, each with its outcome and reason."""

from typing import Any

from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql


def start_verdicts(run: Run) -> None:
    run.warehouse.execute(
        "create or replace temporary table verdicts "
        "(record_number bigint, outcome varchar, reason varchar, detail varchar)"
    )


def add_verdicts(run: Run, rule: str, **parameters: Any) -> None:
    """Run the rule's SELECT in sql/. To later rules, its records are no longer accepted."""
    run.warehouse.execute(f"insert into verdicts by name (\n{read_sql(rule)}\n)", **parameters)


def set_variable(run: Run, name: str, value: str | None) -> None:
    """For `getvariable` in a view, which takes no parameters."""
    run.warehouse.execute(f"set variable {name} = $value::varchar", value=value)
