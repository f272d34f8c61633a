"""A warehouse table checked against its contract."""

from collections import Counter
from dataclasses import dataclass
from itertools import compress

import polars as pl

from railrel.contracts import Contract, Relationship
from railrel.validation.expectations import find_violations, has_value_rule
from railrel.validation.screening import may_break_a_rule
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
    """Its rules, then its key, then its relationships. One query screens the first and last."""
    suspects = [f"from {quote_name(contract.table)} where {may_break_a_rule(contract)}"]
    suspects += [_orphans(contract, link) for link in contract.relationships]
    screen = ", ".join(f"exists ({rows})" for rows in suspects)
    is_suspect, *has_orphans = warehouse.value(f"select [{screen}]")
    breach = _rows_at_fault(warehouse, contract) if is_suspect else None
    if breach := breach or _repeated_keys(warehouse, contract):
        return breach
    if link := next(compress(contract.relationships, has_orphans), None):
        rows = warehouse.query(f"{_orphans(contract, link)} limit {_ROWS_SHOWN}")
        return Breach(f"{', '.join(link.columns)} must name a row of {link.target}", rows)
    return None


def _orphans(contract: Contract, link: Relationship) -> str:
    """SQL for the rows that point to no row of the target."""
    ours = [f"child.{quote_name(name)}" for name in link.columns]
    theirs = [f"parent.{quote_name(name)}" for name in link.target_columns]
    matches = " and ".join(map("{} = {}".format, ours, theirs))
    filled = " and ".join(f"{name} is not null" for name in ours)
    return (
        f"from {quote_name(contract.table)} as child "
        f"anti join {quote_name(link.target)} as parent on {matches} where {filled}"
    )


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
    if not contract.key:
        return None
    key = ", ".join(map(quote_name, contract.key))
    # Sorting the hashes takes a quarter of the time of grouping, and far less memory.
    hashes = warehouse.query(f"select hash({key}) from {quote_name(contract.table)}")
    ordered = hashes.to_series().to_numpy(writable=True)
    ordered.sort()
    if not (ordered[1:] == ordered[:-1]).any():
        return None
    repeated = warehouse.query(
        f"select {key}, count(*) as repeats from {quote_name(contract.table)} "
        f"group by {key} having count(*) > 1 order by {key} limit {_ROWS_SHOWN}"
    )
    if repeated.is_empty():
        return None
    return Breach(f"{', '.join(contract.key)} must identify one row", repeated)
