"""A warehouse table checked against its contract."""

from collections import Counter
from dataclasses import dataclass

import polars as pl

from railrel.contracts import Column, Contract
from railrel.validation.expectations import find_violations, has_value_rule
from railrel.warehouse.database import Warehouse, quote_name
from railrel.wording import counted

_BATCH_ROWS = 500_000
_ROWS_SHOWN = 10


@dataclass(frozen=True)
class Breach:
    description: str
    rows: pl.DataFrame
    """The first few rows at fault."""


def check_table(warehouse: Warehouse, contract: Contract) -> Breach | None:
    is_large = warehouse.row_count(contract.table) > _BATCH_ROWS
    if is_large and _passes_in_brief(warehouse, contract):
        return _repeated_keys(warehouse, contract)
    return _rows_at_fault(warehouse, contract) or _repeated_keys(warehouse, contract)


def _passes_in_brief(warehouse: Warehouse, contract: Contract) -> bool:
    """The same verdict from far fewer values. It cannot say which rows are at fault."""
    table = quote_name(contract.table)
    ruled = [column for column in contract.columns if column.is_required or has_value_rule(column)]
    telling = warehouse.query(f"select {', '.join(map(_telling_values, ruled)) or 1} from {table}")
    if any(find_violations(telling[c.name][0].to_frame(c.name), contract) for c in ruled):
        return False
    for rule in contract.rules:
        names = ", ".join(map(quote_name, rule.columns))
        sql = f"select * from (select {names} from {table}) where columns(*) is not null"
        if any(find_violations(rows, contract) for rows in warehouse.batches(sql, _BATCH_ROWS)):
            return False
    return True


def _telling_values(column: Column) -> str:
    """A range holds if it holds at both extremes, where DuckDB also sorts NaN."""
    name = quote_name(column.name)
    if column.choices:
        return f"list(distinct {name}) as {name}"
    extremes = f"min({name}), max({name})" if has_value_rule(column) else f"any_value({name})"
    return f"[{extremes}, if(count({name}) = count(*), any_value({name}), null)] as {name}"


def _rows_at_fault(warehouse: Warehouse, contract: Contract) -> Breach | None:
    table = quote_name(contract.table)
    counts: Counter[str] = Counter()
    positions: list[int] = []
    offset = 0
    for batch in warehouse.batches(f"select {_projection(contract)} from {table}", _BATCH_ROWS):
        for violation in find_violations(batch, contract):
            counts[violation.detail] += len(violation.rows)
            positions.extend((violation.rows[:_ROWS_SHOWN] + offset).tolist())
        offset += batch.height
    if not counts:
        return None
    rows = warehouse.query(
        f"select * from {table} qualify list_contains($positions, row_number() over () - 1)",
        positions=positions[:_ROWS_SHOWN],
    )
    broken = (f"{rule} ({counted(count, 'row')})" for rule, count in counts.items())
    return Breach("; ".join(broken), rows)


def _projection(contract: Contract) -> str:
    """Only what the rules read: of a column that is merely required, whether it is filled."""
    in_row_rules = {name for rule in contract.rules for name in rule.columns}
    selected = []
    for column in contract.columns:
        name = quote_name(column.name)
        if has_value_rule(column) or column.name in in_row_rules:
            selected.append(name)
        elif column.is_required:
            selected.append(f"nullif({name} is not null, false) as {name}")
    return ", ".join(selected) or "1"


def _repeated_keys(warehouse: Warehouse, contract: Contract) -> Breach | None:
    # In SQL, because a key repeats across batches as well as within one.
    if not contract.key:
        return None
    key = ", ".join(map(quote_name, contract.key))
    repeated = warehouse.query(
        f"select {key}, count(*) as repeats from {quote_name(contract.table)} "
        f"group by {key} having count(*) > 1 order by {key} limit {_ROWS_SHOWN}"
    )
    if repeated.is_empty():
        return None
    return Breach(f"{', '.join(contract.key)} must identify one row", repeated)
