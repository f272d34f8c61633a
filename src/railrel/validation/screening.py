"""A contract's rules compiled to SQL. It says only whether any row breaks one.

Great Expectations takes seconds to import, so it is called only for a table that fails here.
"""

from collections.abc import Iterator
from typing import Any

from railrel.contracts import Column, Contract, RowRule
from railrel.warehouse.database import quote_name, quote_text

_BEYOND = {"minimum": "<", "exclusiveMinimum": "<=", "maximum": ">", "exclusiveMaximum": ">="}


def may_break_a_rule(contract: Contract) -> str:
    """An SQL condition that holds for every row in which Great Expectations would find a fault."""
    conditions = [condition for column in contract.columns for condition in _column_faults(column)]
    conditions += map(_row_fault, contract.rules)
    return " or ".join(conditions) or "false"


def _column_faults(column: Column) -> Iterator[str]:
    name = quote_name(column.name)
    if column.is_required:
        yield f"{name} is null"
    if column.choices:
        yield f"{name} not in ({', '.join(map(_literal, column.choices))})"
        return
    if column.sql_type == "DOUBLE":
        yield f"not isfinite({name})"
    for kind, limit in column.limits.items():
        yield f"{name} {_BEYOND[kind]} {_literal(limit)}::{column.sql_type}"


def _row_fault(rule: RowRule) -> str:
    names = [quote_name(name) for name in rule.columns]
    if rule.expectation == "expect_column_pair_values_a_to_be_greater_than_b":
        return f"{names[0]} {'<' if rule.arguments.get('or_equal') else '<='} {names[1]}"
    # Any other kind of rule is left to Great Expectations, in every row that it applies to.
    return f"({' and '.join(f'{name} is not null' for name in names)})"


def _literal(value: Any) -> str:
    return quote_text(str(value))
