"""The database that a run builds. Tables take their columns and comments from their contracts."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import duckdb
import polars as pl

from railrel.contracts import Column, Contract, load_contract

Rows = pl.DataFrame | Sequence[Mapping[str, Any]]

NO_DOWNLOADS: dict[str, Any] = {"autoinstall_known_extensions": False}
_OLDEST_READER = "v1.4.0"


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quote_text(text: str) -> str:
    """A string literal, for the statements that take no bound parameters."""
    return "'" + text.replace("'", "''") + "'"


@cache
def sql_files() -> dict[str, Path]:
    return {path.stem: path for path in Path(str(files("railrel.sql"))).rglob("*.sql")}


@cache
def read_sql(name: str) -> str:
    """The SELECT in <name>.sql, anywhere under sql/."""
    return sql_files()[name].read_text(encoding="utf-8").strip().removesuffix(";")


class Warehouse:
    """One connection. Keyword arguments are bound to the `$name` parameters of the SQL."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        connection.execute("set enable_progress_bar = false; set timezone = 'UTC'")

    @classmethod
    def create(cls, path: Path | None = None, memory_limit: str = "2GB") -> "Warehouse":
        """A new database at `path`, or in memory. Work beyond the limit spills to disk."""
        config = {**NO_DOWNLOADS, "storage_compatibility_version": _OLDEST_READER}
        if path:
            config["memory_limit"] = memory_limit
        return cls(duckdb.connect(path or ":memory:", config=config))

    def close(self) -> None:
        self.connection.close()

    def finish(self) -> None:
        """Closing would checkpoint too, but would keep quiet about a full disk."""
        self.execute("checkpoint")
        self.close()

    def read_from(self, stores: Mapping[str, Path]) -> None:
        """Let queries name the tables of these databases, which cannot be written to."""
        own = self.value("select current_database()")
        for name, path in stores.items():
            self.execute(f"attach {quote_text(str(path))} as {name}_store (read_only)")
        search_path = ",".join([own, *(f"{name}_store" for name in stores)])
        self.execute(f"set search_path = {quote_text(search_path)}")

    def attach_new(self, name: str, path: Path) -> None:
        oldest = f"storage_version {quote_text(_OLDEST_READER)}"
        self.execute(f"attach {quote_text(str(path))} as {name} ({oldest})")

    def copy_from(self, store: Path) -> None:
        """Every table and view of another database, with its comments."""
        own = self.value("select current_database()")
        self.execute(f"attach {quote_text(str(store))} as copied (read_only)")
        self.execute(f"copy from database copied to {own}")
        self.execute("detach copied")

    def execute(self, sql: str, /, **parameters: Any) -> None:
        self.connection.execute(sql, parameters)

    def query(self, sql: str, /, **parameters: Any) -> pl.DataFrame:
        return self.connection.sql(sql, params=parameters).pl()

    def value(self, sql: str, /, **parameters: Any) -> Any:
        """The first cell of the result, or None if it has no row."""
        rows = self.connection.execute(sql, parameters).fetchall()
        return rows[0][0] if rows else None

    def batches(self, sql: str, rows: int, /, **parameters: Any) -> Iterator[pl.DataFrame]:
        """The result in parts. No other statement may run until the last has been taken."""
        for batch in self.connection.sql(sql, params=parameters).to_arrow_reader(rows):
            yield pl.DataFrame(batch)

    def row_count(self, table: str) -> int:
        return self.value(f"select count(*) from {quote_name(table)}")

    def write(self, table: str, rows: Rows = ()) -> None:
        """Replace `table` with `rows`. A column that they lack is NULL."""
        self._create_table(load_contract(table))
        self.append(table, rows)

    def append(self, table: str, rows: Rows) -> None:
        frame = rows if isinstance(rows, pl.DataFrame) else _to_frame(rows)
        if frame.height:
            self._run_on(frame, f"insert into {quote_name(table)} by name select * from _incoming")

    def build(self, table: str, /, **parameters: Any) -> None:
        """Replace the table or view with the result of its SELECT in sql/."""
        contract = load_contract(table)
        name = quote_name(table)
        if contract.kind == "view":
            self.execute(f"create or replace view {name} as\n{read_sql(table)}")
            self._comment(contract)
        else:
            self._create_table(contract)
            self.execute(f"insert into {name} by name (\n{read_sql(table)}\n)", **parameters)

    def build_temporary(self, name: str, /, **parameters: Any) -> None:
        """A working table from its SELECT in sql/. It needs no contract and is not published."""
        statement = f"create or replace temporary table {quote_name(name)} as\n{read_sql(name)}"
        self.execute(statement, **parameters)

    def define_temporary(self, name: str) -> None:
        """A working view from its SELECT in sql/. A view takes no parameters."""
        self.execute(f"create or replace temporary view {quote_name(name)} as\n{read_sql(name)}")

    def write_temporary(self, name: str, frame: pl.DataFrame) -> None:
        """A working table from a frame."""
        self._run_on(
            frame, f"create or replace temporary table {quote_name(name)} as from _incoming"
        )

    def write_private(self, name: str, frame: pl.DataFrame) -> None:
        """A table that is stored for a later step, and is no asset."""
        self._run_on(frame, f"create or replace table {quote_name(name)} as from _incoming")

    def drop_temporaries(self) -> None:
        for name, kind in self.connection.execute(
            "select table_name, if(table_type = 'VIEW', 'view', 'table') "
            "from information_schema.tables where table_catalog = 'temp'"
        ).fetchall():
            self.execute(f"drop {kind} temp.{quote_name(name)}")

    def _run_on(self, frame: pl.DataFrame, statement: str) -> None:
        self.connection.register("_incoming", frame.to_arrow())
        try:
            self.execute(statement)
        finally:
            self.connection.unregister("_incoming")

    def _create_table(self, contract: Contract) -> None:
        columns = ", ".join(map(_column_definition, contract.columns))
        self.execute(f"create or replace table {quote_name(contract.table)} ({columns})")
        self._comment(contract)

    def _comment(self, contract: Contract) -> None:
        table = quote_name(contract.table)
        kind = "view" if contract.kind == "view" else "table"
        statements = [f"comment on {kind} {table} is {quote_text(contract.comment)}"]
        statements += [
            f"comment on column {table}.{quote_name(column.name)} is {quote_text(column.comment)}"
            for column in contract.columns
        ]
        # One transaction: each commit waits for the disk.
        self.connection.execute(";".join(["begin", *statements, "commit"]))


def _column_definition(column: Column) -> str:
    compression = f" using compression {column.compression}" if column.compression else ""
    return f"{quote_name(column.name)} {column.sql_type}{compression}"


def _to_frame(rows: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    return pl.DataFrame(list(rows), infer_schema_length=None, strict=False)
