"""Data contracts: the part of the Open Data Contract Standard that railrel uses."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import yaml

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Column:
    name: str
    sql_type: str
    comment: str
    is_required: bool
    is_key: bool
    limits: Mapping[str, Any]
    """Any of minimum, maximum, exclusiveMinimum and exclusiveMaximum."""
    choices: tuple[Any, ...]
    compression: str | None = None
    """Set on large columns, where DuckDB's search for the best method costs more than it saves."""


@dataclass(frozen=True)
class RowRule:
    """A Great Expectations expectation over one or more columns of a row."""

    name: str
    description: str
    expectation: str
    arguments: Mapping[str, Any]


@dataclass(frozen=True)
class Contract:
    table: str
    kind: str
    """`table`, `view`, or `cache` for rows that a run works on and does not publish."""
    comment: str
    columns: tuple[Column, ...]
    rules: tuple[RowRule, ...]

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.is_key)


def contract_names() -> list[str]:
    names = (file.name for file in files("railrel.data_contracts").iterdir())
    return sorted(name.removesuffix(".yaml") for name in names if name.endswith(".yaml"))


@cache
def load_contract(table: str) -> Contract:
    text = (files("railrel.data_contracts") / f"{table}.yaml").read_text(encoding="utf-8")
    (schema,) = yaml.load(text, Loader=_Loader)["schema"]
    sentences = (schema["dataGranularityDescription"], schema.get("description", ""))
    return Contract(
        table=table,
        kind=schema.get("physicalType", "table"),
        comment=" ".join(f"{text.strip().rstrip('.')}." for text in sentences if text),
        columns=tuple(_column(entry) for entry in schema["properties"]),
        rules=tuple(_rule(entry) for entry in schema.get("quality", ())),
    )


def _column(entry: Mapping[str, Any]) -> Column:
    custom = {item["property"]: item["value"] for item in entry.get("customProperties", ())}
    unit = f" Unit: {custom['unit']}." if "unit" in custom else ""
    return Column(
        name=entry["name"],
        sql_type=entry["physicalType"].upper(),
        comment=f"{entry['description'].strip().rstrip('.')}.{unit}",
        is_required=entry.get("required", False),
        is_key=entry.get("primaryKey", False),
        limits=entry.get("logicalTypeOptions", {}),
        choices=tuple(choice["value"] for choice in entry.get("enum", ())),
        compression=custom.get("compression"),
    )


def _rule(entry: Mapping[str, Any]) -> RowRule:
    implementation = entry["implementation"]
    return RowRule(
        entry["name"], entry["description"], implementation["type"], implementation["kwargs"]
    )
