"""The contracts are valid, and Great Expectations finds exactly the rows that break one."""

import json
import math
import random
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from functools import cache
from importlib.resources import files

import jsonschema
import polars as pl
import pytest
import yaml

from railrel.contracts import Column, Contract, Relationship, RowRule, contract_names, load_contract
from railrel.steps.runner import all_stages, stages_for
from railrel.validation import tables
from railrel.validation.expectations import find_violations
from railrel.validation.screening import may_break_a_rule
from railrel.warehouse.database import Warehouse


@pytest.fixture(scope="module")
def standard():
    schema = json.loads((files("open_data_contract_standard") / "schema.json").read_text())
    return jsonschema.validators.validator_for(schema)(schema)


def as_written(table):
    text = (files("railrel.data_contracts") / f"{table}.yaml").read_text(encoding="utf-8")
    return yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def test_every_contract_meets_the_open_data_contract_standard(standard):
    mistakes = {
        table: [error.message for error in standard.iter_errors(as_written(table))]
        for table in ["_fields", *contract_names()]
    }
    assert {table: found for table, found in mistakes.items() if found} == {}
    broken = as_written("runs")
    broken["schema"][0]["properties"][0]["requird"] = True
    assert not standard.is_valid(broken)


def fields_of(table):
    return as_written(table)["schema"][0]["properties"]


def test_a_field_is_defined_once():
    """A name with another meaning elsewhere may be defined in its table, tagged own_meaning."""
    shared = {field["id"]: field for field in fields_of("_fields")}
    assert len(shared) == len(fields_of("_fields"))
    urls = {f"_fields.yaml#schema/fields/properties/{key}": key for key in shared}
    may_add = {"id", "authoritativeDefinitions", "transformDescription", "required"}
    may_add |= {"primaryKey", "relationships", "logicalTypeOptions", "customProperties"}
    definitions, used = defaultdict(list), set()
    for table in contract_names():
        for field in fields_of(table):
            if "authoritativeDefinitions" in field:
                key = urls[field["authoritativeDefinitions"][0]["url"]]
                used.add(key)
                # The standard's schema demands these two of every property.
                for word in ("name", "logicalType"):
                    assert field.pop(word) == shared[key][word], (table, key)
                assert set(field) <= may_add, (table, key)
            else:
                definitions[field["name"]].append((table, field))
    assert used == set(shared)
    shared_names = {field["name"] for field in shared.values()}
    for name, found in definitions.items():
        if len(found) > 1 or name in shared_names:
            untagged = [table for table, field in found if field.get("tags") != ["own_meaning"]]
            assert not untagged, f"{name} is defined again: refer to it in _fields.yaml"
            assert len({field["description"] for _, field in found}) == len(found), name


def test_a_column_has_its_shared_field_and_what_its_table_adds():
    columns = {column.name: column for column in load_contract("reliability_parameters").columns}
    assert "weibull" in columns["model"].choices
    assert columns["model"].comment.startswith("The life or trend model. The one chosen")
    assert columns["failure_rate"].limits == {"minimum": 0, "exclusiveMinimum": 0}
    assert columns["mtbf"].comment.endswith("Unit: time_unit.")


def test_every_contract_has_one_stage_and_every_table_one_contract():
    assert sorted(table for stage in all_stages() for table in stage.tables) == contract_names()


def test_every_table_has_a_key_and_every_row_of_a_group_its_id():
    contracts = [load_contract(table) for table in contract_names()]
    # One has a single row. In the other, an asset may fail twice at one age.
    assert {c.table for c in contracts if not c.key} == {"service_summary", "window_failures"}
    names = {c.table: {column.name for column in c.columns} for c in contracts}
    lacking = {
        table for table, has in names.items() if "component" in has and "group_id" not in has
    }
    # Records come before the groups. A failure belongs to two: its subsystem and its component.
    # In the history, ids would differ from run to run.
    assert lacking == {"records", "failures", "parameter_history"}


def test_a_relationship_points_to_a_table_that_is_built_by_then():
    for stage in all_stages():
        built = {table for needed in stages_for(stage.tables) for table in needed.tables}
        for table in stage.tables:
            assert {link.target for link in load_contract(table).relationships} <= built, table


def test_every_reference_of_a_relationship_leads_to_an_id():
    for table in ["_fields", *contract_names()]:
        found = re.findall(r"(\w+)\.yaml#schema/(\w+)/properties/(\w+)", str(as_written(table)))
        for file, schema, field in found:
            assert field in ids_of(file)[schema], (table, file, field)


@cache
def ids_of(table):
    (schema,) = as_written(table)["schema"]
    return {schema.get("id"): {field.get("id") for field in schema["properties"]}}


def test_every_rule_names_columns_that_exist():
    for contract in map(load_contract, contract_names()):
        names = {column.name for column in contract.columns}
        for rule in contract.rules:
            assert rule.columns, (contract.table, rule.name)
            assert set(rule.columns) <= names, (contract.table, rule.name)


def column(name, sql_type, is_required=False, is_key=False, choices=(), **limits):
    return Column(name, sql_type, "", is_required, is_key, limits, choices)


RATES = Contract(
    "rates",
    "table",
    "",
    (
        column("name", "VARCHAR", is_required=True, is_key=True),
        column("model", "VARCHAR", choices=("hpp", "weibull")),
        column("rate", "DOUBLE", exclusiveMinimum=0),
        column("upper", "DOUBLE", exclusiveMinimum=0),
        column("slope", "DOUBLE"),
    ),
    (
        RowRule(
            "in_order",
            "upper is not below rate",
            "expect_column_pair_values_a_to_be_greater_than_b",
            {"column_A": "upper", "column_B": "rate", "or_equal": True},
        ),
    ),
)
GOOD = {"name": "a", "model": "hpp", "rate": 1.0, "upper": 2.0, "slope": -1.0}


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"name": None}, "name_required"),
        ({"model": "guess"}, "model_allowed"),
        ({"rate": 0.0}, "rate_in_range"),
        ({"upper": math.inf}, "upper_in_range"),
        ({"slope": math.nan}, "slope_in_range"),
        ({"upper": 0.5}, "in_order"),
    ],
)
def test_a_bad_row_is_found_with_its_rule(change, rule, monkeypatch):
    empty = dict.fromkeys(GOOD) | {"name": "b"}
    rows = [GOOD | {"name": "c"}, empty, GOOD | change, GOOD | {"name": "d"}]
    found = find_violations(pl.DataFrame(rows), RATES)
    assert [(violation.rule, violation.rows.tolist()) for violation in found] == [(rule, [2])]
    monkeypatch.setattr(tables, "_BATCH_ROWS", 3)
    monkeypatch.setattr("railrel.validation.expectations._MANY_VALUES", 1)
    assert breach_of(rows).description == f"{found[0].detail} (1 row)"


def breach_of(rows):
    warehouse = Warehouse.create()
    warehouse.write_temporary("rates", pl.DataFrame(rows))
    return tables.check_table(warehouse, RATES)


def test_a_table_is_checked_in_batches_and_its_key_across_them(monkeypatch):
    monkeypatch.setattr(tables, "_BATCH_ROWS", 2)
    rows = [GOOD | {"name": name} for name in "abcd"]
    assert breach_of(rows) is None
    breach = breach_of([*rows, GOOD | {"name": "e", "rate": -1.0}])
    assert breach.description == "rate must be above 0 (1 row)"
    assert breach.rows["name"].to_list() == ["e"]
    assert breach_of([*rows, GOOD]).rows.rows() == [("a", 2)]


def test_a_row_must_point_to_a_row_that_exists_unless_its_pointer_is_null():
    warehouse = Warehouse.create()
    warehouse.execute("create table known as select 'a' as label, 'hpp' as family")
    link = Relationship(("name", "model"), "known", ("label", "family"))
    contract = replace(RATES, relationships=(link,))
    rows = [GOOD, GOOD | {"name": "b", "model": None}]
    warehouse.write_temporary("rates", pl.DataFrame(rows))
    assert tables.check_table(warehouse, contract) is None
    warehouse.write_temporary("rates", pl.DataFrame([*rows, GOOD | {"name": "c"}]))
    breach = tables.check_table(warehouse, contract)
    assert breach.description == "name, model must name a row of known"
    assert breach.rows["name"].to_list() == ["c"]


def test_a_rule_that_the_screen_does_not_know_is_still_judged():
    arguments = {"column_A": "rate", "column_B": "upper"}
    rule = RowRule("same", "rate is upper", "expect_column_pair_values_to_be_equal", arguments)
    warehouse = Warehouse.create()
    for upper, passes in ((1.0, True), (2.0, False)):
        warehouse.write_temporary("rates", pl.DataFrame([GOOD | {"upper": upper}]))
        assert (tables.check_table(warehouse, replace(RATES, rules=(rule,))) is None) == passes


def random_cell(chance, column):
    """Mostly a likely value, and now and then one at or just past a limit."""
    if chance.random() < (0.01 if column.is_required else 0.3):
        return None
    is_odd = chance.random() < 0.03
    if column.choices:
        return "other" if is_odd else chance.choice(column.choices)
    if column.sql_type == "DOUBLE":
        edges = [-5e-324, -0.0, 5e-324, math.nextafter(1, 2), 1e308, math.inf, -math.inf, math.nan]
        return chance.choice(edges) if is_odd else chance.choice([1.0] * 9 + [0.5])
    if column.sql_type in ("INTEGER", "BIGINT"):
        return chance.choice([-1, 0, 2]) if is_odd else 1
    return {"BOOLEAN": True, "VARCHAR": "text"}.get(column.sql_type)


@pytest.mark.parametrize(
    "table", ["reliability_parameters", "risk_totals", "groups", "system_nodes", "forecasts"]
)
def test_the_screen_and_great_expectations_find_the_same_rows(table):
    chance, contract = random.Random(table), load_contract(table)
    warehouse = Warehouse.create()
    rows = [{c.name: random_cell(chance, c) for c in contract.columns} for _ in range(1000)]
    warehouse.write(table, rows)
    found = find_violations(warehouse.query(f"from {table}"), contract)
    judged = {row for violation in found for row in violation.rows.tolist()}
    screened = warehouse.query(f"select rowid from {table} where {may_break_a_rule(contract)}")
    assert set(screened["rowid"]) == judged
    assert 50 < len(judged) < 950


def test_a_sound_table_is_passed_without_importing_great_expectations():
    program = """
import sys
from railrel.contracts import load_contract
from railrel.validation.tables import check_table
from railrel.warehouse.database import Warehouse
warehouse = Warehouse.create()
warehouse.write("run_notes", [{"note_id": 1, "level": "info", "topic": "a", "message": "b"}])
assert check_table(warehouse, load_contract("run_notes")) is None
assert "great_expectations" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_stage_reads_only_what_is_built_by_then():
    built = set()
    for stage in all_stages():
        built.update(stage.tables)
        assert set().union(*stage.tables.values()) <= built, stage.name
