"""Rows from the database, never more than a page can hold."""

from dataclasses import dataclass
from typing import Any

from railrel.warehouse.database import Warehouse

Row = dict[str, Any]


@dataclass(frozen=True)
class Listing:
    """The first rows of a result, and how many follow them."""

    rows: list[Row]
    hidden: int = 0

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def total(self) -> int:
        return len(self.rows) + self.hidden

    def first(self, most: int) -> "Listing":
        return Listing(self.rows[:most], max(self.total - most, self.hidden))


def all_rows(warehouse: Warehouse, sql: str, /, **parameters: Any) -> list[Row]:
    cursor = warehouse.connection.execute(sql, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, values, strict=True)) for values in cursor.fetchall()]


def one_row(warehouse: Warehouse, sql: str, /, **parameters: Any) -> Row:
    """Empty where there is none."""
    return next(iter(all_rows(warehouse, f"{sql}\nlimit 1", **parameters)), {})


def first_rows(warehouse: Warehouse, most: int, sql: str, /, **parameters: Any) -> Listing:
    rows = all_rows(warehouse, f"{sql}\nlimit {most}", **parameters)
    if len(rows) < most:
        return Listing(rows)
    return Listing(rows, warehouse.value(f"select count(*) from (\n{sql}\n)", **parameters) - most)


def column(rows: list[Row], name: str) -> list[Any]:
    return [row[name] for row in rows]


def split_by(rows: list[Row], *names: str) -> dict[Any, list[Row]]:
    """Keyed by the value of one column, or by the tuple of several."""
    parts: dict[Any, list[Row]] = {}
    for row in rows:
        key = tuple(row[name] for name in names)
        parts.setdefault(key if len(key) > 1 else key[0], []).append(row)
    return parts
