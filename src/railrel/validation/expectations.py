"""Contracts compiled to expectations and run by Great Expectations.

An expectation costs some milliseconds however few the rows, so the columns that share a rule
are stacked and checked by one.
"""

import os
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from railrel import side_process
from railrel.contracts import Column, Contract, RowRule

_LARGEST = float(np.finfo(np.float64).max)
_MANY_VALUES = 50_000
_LIMIT_WORDS = {
    "minimum": "at least",
    "exclusiveMinimum": "above",
    "maximum": "at most",
    "exclusiveMaximum": "below",
}
# Great Expectations keeps its context in a global, and dask workers run tasks in threads.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Violation:
    rule: str
    """Such as `age_in_range`, `asset_required` or the name of a rule in the contract."""
    detail: str
    columns: tuple[str, ...]
    rows: NDArray[np.int64]
    """Positions in the frame."""


@dataclass(frozen=True)
class _ColumnRule:
    suffix: str
    demand: str
    expectation: str
    arguments: tuple[tuple[str, Any], ...] = ()


_REQUIRED = _ColumnRule("required", "must not be empty", "expect_column_values_to_not_be_null")


def find_violations(frame: pl.DataFrame, contract: Contract) -> list[Violation]:
    """The rows of `frame` that break each rule. Rules on columns that it lacks are left out."""
    if frame.is_empty():
        return []
    shared: dict[_ColumnRule, list[str]] = defaultdict(list)
    for column in contract.columns:
        if column.name in frame.columns:
            for rule in _column_rules(column):
                if rule is _REQUIRED or frame[column.name].null_count() < frame.height:
                    shared[rule].append(column.name)
    violations = [
        violation
        for rule, names in shared.items()
        for violation in _check_columns(frame, rule, names)
    ]
    for row_rule in contract.rules:
        if set(row_rule.columns) <= set(frame.columns):
            violations.extend(_check_rows(frame, row_rule))
    return violations


def has_value_rule(column: Column) -> bool:
    return any(rule is not _REQUIRED for rule in _column_rules(column))


def _column_rules(column: Column) -> Iterator[_ColumnRule]:
    if column.is_required:
        yield _REQUIRED
    if column.choices:
        yield _ColumnRule(
            "allowed",
            f"must be one of {', '.join(map(str, column.choices))}",
            "expect_column_values_to_be_in_set",
            (("value_set", column.choices),),
        )
    elif column.limits or column.sql_type == "DOUBLE":
        yield _range_rule(column)


def _range_rule(column: Column) -> _ColumnRule:
    limits = {
        key: np.datetime64(limit, "us").astype(float) if isinstance(limit, str) else limit
        for key, limit in column.limits.items()
    }
    words = " and ".join(f"{_LIMIT_WORDS[key]} {limit}" for key, limit in column.limits.items())
    # Both ends are always set, because an open end would let infinity pass.
    arguments = {
        "min_value": limits.get("exclusiveMinimum", limits.get("minimum", -_LARGEST)),
        "max_value": limits.get("exclusiveMaximum", limits.get("maximum", _LARGEST)),
        "strict_min": "exclusiveMinimum" in limits,
        "strict_max": "exclusiveMaximum" in limits,
    }
    return _ColumnRule(
        "in_range",
        f"must be {words or 'a finite number'}",
        "expect_column_values_to_be_between",
        tuple(arguments.items()),
    )


def _comparable(values: pl.Series, rule: _ColumnRule) -> pl.Series:
    if rule is _REQUIRED:
        return values.is_not_null().cast(pl.Float32).replace(0, None)
    if rule.suffix == "allowed":
        return values.cast(pl.String) if values.dtype in (pl.Categorical, pl.Enum) else values
    if values.dtype.is_temporal():
        values = values.dt.epoch("us")
    # pandas takes NaN for an empty cell, which passes; infinity does not.
    return values.cast(pl.Float64).fill_nan(float("inf"))


def _check_columns(frame: pl.DataFrame, rule: _ColumnRule, names: list[str]) -> Iterator[Violation]:
    stacked = pl.concat([_comparable(frame[name], rule) for name in names]).alias("value")
    arguments = {"column": "value", **dict(rule.arguments)}
    if rule.suffix == "in_range" and len(stacked) > _MANY_VALUES:
        # A range holds if it holds at both extremes.
        extremes = pl.DataFrame({"value": [stacked.min(), stacked.max()]})
        if not len(_unexpected(extremes, rule.expectation, arguments)):
            return
    positions = _unexpected(stacked.to_frame(), rule.expectation, arguments)
    owners, rows = np.divmod(positions, frame.height)
    for owner in np.unique(owners):
        name = names[owner]
        yield Violation(
            f"{name}_{rule.suffix}", f"{name} {rule.demand}", (name,), rows[owners == owner]
        )


def _check_rows(frame: pl.DataFrame, rule: RowRule) -> Iterator[Violation]:
    """A row rule speaks only of rows in which all of its columns are filled."""
    names = rule.columns
    filled = frame.select(names).with_row_index("_position").drop_nulls()
    if filled.height:
        failing = _unexpected(filled.select(names), rule.expectation, rule.arguments)
        if len(failing):
            rows = filled["_position"].to_numpy()[failing].astype(np.int64)
            yield Violation(rule.name, rule.description, names, rows)


def _unexpected(
    frame: pl.DataFrame, expectation: str, arguments: Mapping[str, Any]
) -> NDArray[np.int64]:
    return side_process.call(_validate, frame, expectation, dict(arguments))


def _validate(
    frame: pl.DataFrame, expectation: str, arguments: Mapping[str, Any]
) -> NDArray[np.int64]:
    with _ONE_AT_A_TIME:
        definition = _batch_definition()
        from great_expectations.expectations.registry import get_expectation_impl

        compiled = get_expectation_impl(expectation)(**arguments)
        batch = definition.get_batch({"dataframe": frame.to_pandas()})
        if batch.validate(compiled, result_format="BOOLEAN_ONLY").success:
            return np.empty(0, dtype=np.int64)
        result = batch.validate(compiled, result_format="COMPLETE")
    positions = result.result.get("unexpected_index_list")
    if not positions:
        # An expectation that could not run fails without naming rows and without raising.
        raise RuntimeError(f"{expectation} could not be evaluated: {result.exception_info}")
    return np.asarray(positions, dtype=np.int64)


@cache
def _batch_definition() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations
    from great_expectations.data_context.types.base import ProgressBarsConfig

    context = great_expectations.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("railrel").add_dataframe_asset("rows")
    return asset.add_batch_definition_whole_dataframe("rows")
