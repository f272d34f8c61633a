"""Tables and views that analysts added to the published database outlive a run."""

import duckdb

from railrel.contracts import contract_names
from railrel.warehouse.database import Warehouse, quote_name

_DEFINITIONS = """
select schema_name, name, definition, is_table from (
    select database_name, schema_name, sequence_name as name, sql as definition, false as is_table,
        0 as kind, sequence_oid as created
    from duckdb_sequences()
    union all
    select database_name, schema_name, table_name, sql, true, 1, table_oid from duckdb_tables()
    union all
    select database_name, schema_name, view_name, sql, false, 2, view_oid from duckdb_views()
    where not internal
)
where database_name = 'published' and not (schema_name = 'main' and list_contains($ours, name))
order by kind, created
"""


def carry_over_user_tables(warehouse: Warehouse) -> list[str]:
    """Copy them from the attached `published`, and say which could not be made again."""
    pending = warehouse.query(_DEFINITIONS, ours=contract_names()).rows()
    problems: list[str] = []
    # One may be built on another that comes later, so go round until nothing more succeeds.
    while pending:
        outcomes = [(entry, _recreate(warehouse, *entry)) for entry in pending]
        failed = [entry for entry, problem in outcomes if problem]
        problems = [problem for _, problem in outcomes if problem]
        if len(failed) == len(pending):
            break
        pending = failed
    return problems


def _recreate(
    warehouse: Warehouse, schema: str, name: str, definition: str, is_table: bool
) -> str | None:
    target = f"{quote_name(schema)}.{quote_name(name)}"
    warehouse.execute(f"create schema if not exists {quote_name(schema)}")
    try:
        warehouse.execute(definition)
    except duckdb.Error as error:
        if not is_table:
            return (
                f"{schema}.{name} no longer works ({str(error).splitlines()[0]}) and was left "
                f"out. Mend it and create it again: {definition}"
            )
        # Its rows matter more than its constraints.
        warehouse.execute(f"create table {target} as from published.{target}")
    else:
        if is_table:
            warehouse.execute(f"insert into {target} from published.{target}")
    return None
