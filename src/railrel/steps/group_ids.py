"""The group that a row of a system model or a table of alternatives names."""

from collections.abc import Iterable, Mapping
from typing import Any

from railrel.notation.labels import label_key
from railrel.warehouse.database import Warehouse


def with_group_ids(warehouse: Warehouse, rows: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Users write the names in any case and spacing. None where the log has no such group."""
    groups = warehouse.query("select subsystem, component, group_id from groups")
    ids = {_key(group): group["group_id"] for group in groups.iter_rows(named=True)}
    return [{**row, "group_id": ids.get(_key(row))} for row in rows]


def _key(row: Mapping[str, Any]) -> tuple[str, str]:
    return label_key(row.get("subsystem") or ""), label_key(row.get("component") or "")
