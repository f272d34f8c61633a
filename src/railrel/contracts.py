"""Data contracts: the part of the Open Data Contract Standard that railrel uses.

A field that several tables have is defined in data_contracts/_fields.yaml. A table refers to it
under `authoritativeDefinitions`, and adds only what holds in that table.
"""

from collections.abc import Mapping, Sequence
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

    @property
    def columns(self) -> tuple[str, ...]:
        single = [self.arguments.get(key) for key in ("column", "column_A", "column_B")]
        return (*filter(None, single), *self.arguments.get("column_list", ()))


@dataclass(frozen=True)
class Relationship:
    """A foreign key. As in SQL, it says nothing of a row in which one of `columns` is NULL."""

    columns: tuple[str, ...]
    target: str
    target_columns: tuple[str, ...]


@dataclass(frozen=True)
class Contract:
    table: str
    kind: str
    """`table` or `view`. Unpublished: `internal` for a stored table, `cache` for parsed files."""
    comment: str
    columns: tuple[Column, ...]
    rules: tuple[RowRule, ...]
    relationships: tuple[Relationship, ...] = ()

    @property
    def is_published(self) -> bool:
        return self.kind in ("table", "view")

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.is_key)


def contract_names() -> list[str]:
    names = (file.name for file in files("railrel.data_contracts").iterdir())
    tables = (name for name in names if name.endswith(".yaml") and not name.startswith("_"))
    return sorted(name.removesuffix(".yaml") for name in tables)


@cache
def load_contract(table: str) -> Contract:
    schema = _schema(table)
    entries = [_with_shared_field(entry) for entry in schema["properties"]]
    relationships = _relationships(table, schema, entries)
    key = ", ".join(entry["name"] for entry in entries if entry.get("primaryKey"))
    return Contract(
        table=table,
        kind=schema.get("physicalType", "table"),
        comment=_sentences(
            schema["dataGranularityDescription"],
            schema.get("description"),
            key and f"Key: {key}",
            *(f"Joins {link.target} on {_join_words(link)}" for link in relationships),
        ),
        columns=tuple(map(_column, entries)),
        rules=tuple(_rule(entry) for entry in schema.get("quality", ())),
        relationships=relationships,
    )


def _schema(name: str) -> Mapping[str, Any]:
    text = (files("railrel.data_contracts") / f"{name}.yaml").read_text(encoding="utf-8")
    (schema,) = yaml.load(text, Loader=_Loader)["schema"]
    return schema


@cache
def _shared_fields() -> dict[str, Mapping[str, Any]]:
    return {field["id"]: field for field in _schema("_fields")["properties"]}


def _with_shared_field(entry: Mapping[str, Any]) -> Mapping[str, Any]:
    """The table's limits and custom properties are added to those of the shared field."""
    if "authoritativeDefinitions" not in entry:
        return entry
    (reference,) = entry["authoritativeDefinitions"]
    field = _shared_fields()[_last_name(reference["url"])]
    limits = field.get("logicalTypeOptions", {}) | entry.get("logicalTypeOptions", {})
    custom = field.get("customProperties", []) + entry.get("customProperties", [])
    return {**field, **entry, "logicalTypeOptions": limits, "customProperties": custom}


def _last_name(reference: str) -> str:
    """The `b` of `a.b`, or of `a.yaml#schema/a/properties/b`."""
    return reference.replace(".", "/").rpartition("/")[2]


def _relationships(
    table: str, schema: Mapping[str, Any], entries: Sequence[Mapping[str, Any]]
) -> tuple[Relationship, ...]:
    """Those of one column stand at the column, and those of several at the table."""
    pairs = [
        ([entry["name"]], [link["to"]])
        for entry in entries
        for link in entry.get("relationships", ())
    ]
    pairs += [(link["from"], link["to"]) for link in schema.get("relationships", ())]
    links = (
        Relationship(
            tuple(map(_last_name, columns)),
            targets[0].partition(".")[0],
            tuple(map(_last_name, targets)),
        )
        for columns, targets in pairs
    )
    # A shared field brings its relationship along, even to the table that it points to.
    return tuple(
        link for link in links if (link.target, link.target_columns) != (table, link.columns)
    )


def _join_words(link: Relationship) -> str:
    pairs = zip(link.columns, link.target_columns, strict=True)
    return ", ".join(ours if ours == its else f"{ours} = {its}" for ours, its in pairs)


def _sentences(*texts: str | None) -> str:
    return " ".join(f"{text.strip().rstrip('.')}." for text in texts if text)


def _column(entry: Mapping[str, Any]) -> Column:
    custom = {item["property"]: item["value"] for item in entry.get("customProperties", ())}
    unit = f"Unit: {custom['unit']}" if "unit" in custom else None
    return Column(
        name=entry["name"],
        sql_type=entry["physicalType"].upper(),
        comment=_sentences(entry["description"], entry.get("transformDescription"), unit),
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
