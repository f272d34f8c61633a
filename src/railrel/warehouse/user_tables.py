"""What analysts added to the published database is carried into the next one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

import duckdb

from railrel.contracts import contract_names, load_contract
from railrel.errors import InputError
from railrel.warehouse.database import Warehouse, quote_name, quote_text, read_sql

_MOST_LEVELS = 500
"""Of a table that refers to itself. Each level takes a pass over its rows."""


@dataclass(frozen=True)
class _Object:
    kind: str
    schema: str
    name: str
    definition: str
    comment: str | None

    @property
    def path(self) -> str:
        return f"{quote_name(self.schema)}.{quote_name(self.name)}"

    def __str__(self) -> str:
        return f"{self.schema}.{self.name}"


def carry_over_user_tables(warehouse: Warehouse) -> list[str]:
    """Copy them from the attached `published`, and say what could not be kept exactly."""
    ours = [name for name in contract_names() if load_contract(name).is_published]
    problems = _rename_namesakes(warehouse, ours)
    objects = [_Object(*row) for row in warehouse.query(read_sql("user_objects"), ours=ours).rows()]
    for schema in dict.fromkeys(each.schema for each in objects):
        warehouse.execute(f"create schema if not exists {quote_name(schema)}")
    failed = _recreate_all(warehouse, objects)
    for table in [each for each in failed if each.kind == "table"]:
        _copy_rows_only(warehouse, table)
        problems.append(
            f"{table} keeps its rows, but not its constraints, defaults or formulas "
            f"({failed.pop(table)}). It was: {table.definition}"
        )
    failed = _recreate_all(warehouse, list(failed))
    problems += [
        f"{each} no longer works ({error}) and was left out. Mend it and create it again: "
        f"{each.definition}"
        for each, error in failed.items()
    ]
    problems += [
        f"{each} has lost the defaults of its arguments. Create it again with them."
        for each in objects
        if each.kind.startswith("macro") and each not in failed and _has_defaults(warehouse, each)
    ]
    return problems


def _rename_namesakes(warehouse: Warehouse, ours: Sequence[str]) -> list[str]:
    """A new release can bring a table whose name an analyst has used. Ours keep their columns."""
    found = warehouse.query(
        "select table_name, list(column_name order by column_index), "
        "any_value(comment order by column_index) is null from duckdb_columns() "
        "where database_name = 'published' and schema_name = 'main' "
        "and list_contains($ours, lower(table_name)) group by table_name",
        ours=ours,
    )
    problems = []
    for name, columns, has_no_comments in found.iter_rows():
        if has_no_comments or columns[0] != load_contract(name.lower()).columns[0].name:
            kept = f"{name}_kept_{date.today():%Y%m%d}"
            warehouse.execute(f"create table {kept} as from published.main.{name}")
            problems.append(
                f"railrel now has a table {name.lower()} of its own. The rows of yours are in "
                f"{kept}: point your queries and views there."
            )
    return problems


def _recreate_all(warehouse: Warehouse, pending: Sequence[_Object]) -> dict[_Object, str]:
    """Those that fail, with the error. One may need a later one, so failures are tried again."""
    while True:
        errors = {
            each: _attempt(warehouse, partial(_recreate, warehouse, each)) for each in pending
        }
        failed = {each: error for each, error in errors.items() if error}
        if len(failed) in (0, len(pending)):
            return failed
        pending = list(failed)


def _attempt(warehouse: Warehouse, work: Callable[[], None]) -> str | None:
    """All of it, or nothing and the error."""
    warehouse.execute("begin")
    try:
        work()
    except duckdb.Error as error:
        warehouse.execute("rollback")
        return str(error).splitlines()[0]
    warehouse.execute("commit")
    return None


def _recreate(warehouse: Warehouse, each: _Object) -> None:
    if each.kind == "type":
        spelled_out = warehouse.value(f"select typeof(null::published.{each.path})")
        warehouse.execute(f"create type {each.path} as {spelled_out}")
    else:
        warehouse.execute(each.definition)
    if each.kind == "table":
        _copy_rows(warehouse, each)
    _copy_comments(warehouse, each)


def _own_path(warehouse: Warehouse, each: _Object) -> str:
    """In full, as a working table of the run may have the same name."""
    return f"{quote_name(warehouse.value('select current_database()'))}.{each.path}"


def _catalogue(warehouse: Warehouse, table: _Object, selection: str) -> list[tuple[Any, ...]]:
    where = "database_name = 'published' and schema_name = $schema and table_name = $name"
    return warehouse.query(f"{selection} and {where}", schema=table.schema, name=table.name).rows()


def _copy_rows(warehouse: Warehouse, table: _Object) -> None:
    target = _own_path(warehouse, table)
    stored = "select column_name from duckdb_columns() where not is_generated"
    columns = ", ".join(quote_name(name) for (name,) in _catalogue(warehouse, table, stored))
    keys_to_itself = _catalogue(
        warehouse,
        table,
        "select constraint_column_names, referenced_column_names from duckdb_constraints() "
        "where lower(referenced_table) = lower(table_name)",
    )
    insert = f"insert into {target} ({columns}) select {columns} from"
    if not keys_to_itself:
        warehouse.execute(f"{insert} published.{table.path}")
        return
    # DuckDB takes a row only once the row that it refers to is there.
    is_ready = " and ".join(_has_parent(target, *key) for key in keys_to_itself)
    warehouse.execute(
        "create temporary table _waiting as "
        f"select {columns}, false as _is_ready from published.{table.path}"
    )
    for _ in range(_MOST_LEVELS):
        if not warehouse.value(f"update _waiting set _is_ready = true where {is_ready}"):
            break
        warehouse.execute(f"{insert} _waiting where _is_ready")
        warehouse.execute("delete from _waiting where _is_ready")
    # Any rows that are left fail here, with DuckDB's reason.
    warehouse.execute(f"{insert} _waiting")
    warehouse.execute("drop table _waiting")


def _has_parent(target: str, columns: Sequence[str], parent_columns: Sequence[str]) -> str:
    ours = [f"_waiting.{quote_name(name)}" for name in columns]
    theirs = [f"parent.{quote_name(name)}" for name in parent_columns]
    matches = " and ".join(map("{} = {}".format, ours, theirs))
    empty = " or ".join(f"{name} is null" for name in ours)
    return f"({empty} or exists (from {target} as parent where {matches}))"


def _copy_rows_only(warehouse: Warehouse, table: _Object) -> None:
    def copy() -> None:
        target = _own_path(warehouse, table)
        warehouse.execute(f"create table {target} as from published.{table.path}")
        _copy_comments(warehouse, table)

    if error := _attempt(warehouse, copy):
        raise InputError(
            f"table {table}",
            f"cannot be carried into the new database ({error})",
            "Move it to a database of your own, drop it here and run again.",
        )


def _copy_comments(warehouse: Warehouse, each: _Object) -> None:
    path = _own_path(warehouse, each)
    if each.comment is not None:
        warehouse.execute(f"comment on {each.kind} {path} is {quote_text(each.comment)}")
    if each.kind in ("table", "view"):
        commented = "select column_name, comment from duckdb_columns() where comment is not null"
        for name, text in _catalogue(warehouse, each, commented):
            warehouse.execute(f"comment on column {path}.{quote_name(name)} is {quote_text(text)}")


def _has_defaults(warehouse: Warehouse, macro: _Object) -> bool:
    """The catalogue leaves them out. They show only where a call does not fit."""
    too_many = ", ".join(["null"] * 100)
    clause = "select" if macro.kind == "macro" else "from"
    call = f"describe {clause} published.{macro.path}({too_many})"
    try:
        warehouse.execute(call)
    except duckdb.Error as error:
        return ":=" in str(error)
    return False
