"""The project's `exclude` rules, applied to a block of rows."""

from collections.abc import Callable, Sequence

import numpy as np
import polars as pl

from railrel.ingest.values.collector import EvidenceCollector
from railrel.ingest.values.texts import Distinct
from railrel.notation.labels import label_key, label_pattern
from railrel.project.sources import ExcludeRule


def column_kind(column: str) -> str:
    """The evidence that a table has the column."""
    return f"has column {column}"


def value_kind(column: str, value: str) -> str:
    """The evidence that a row has the value."""
    return f"has value {value} in {column}"


def excluded_by(
    rules: Sequence[ExcludeRule],
    texts_of: Callable[[str], pl.Series | None],
    collector: EvidenceCollector,
) -> pl.Series:
    """The name of the first rule that matches each row. A rule needs all of its columns."""
    names = pl.repeat(None, len(collector.row_numbers), dtype=pl.String, eager=True)
    for rule in reversed(rules):
        where, unless = (
            [
                _matches(column, values, texts_of(column), collector)
                for column, values in part.items()
            ]
            for part in (rule.where, rule.unless)
        )
        if any(matches is None for matches in (*where, *unless)):
            continue
        is_excluded = _all(where, len(names)) & ~(_all(unless, len(names)) & bool(unless))
        names = names.set(is_excluded, rule.name)
    return names


def _all(conditions: Sequence[pl.Series | None], height: int) -> pl.Series:
    result = pl.repeat(True, height, eager=True)
    for condition in conditions:
        result &= condition
    return result


def _matches(
    column: str, values: Sequence[str], texts: pl.Series | None, collector: EvidenceCollector
) -> pl.Series | None:
    if texts is None:
        return None
    collector.add_counts(column_kind(column), 1)
    distinct = Distinct(texts)
    keys = [label_key(text or "") for text in distinct.values.to_list()]
    used = collector.values_used(distinct)
    matches_any = np.zeros(len(keys), bool)
    for value in values:
        matches = np.fromiter(map(label_pattern(value).fullmatch, keys), bool, len(keys))
        collector.add_counts(value_kind(column, value), [matches[each].any() for each in used])
        matches_any |= matches
    return distinct.spread(pl.Series(matches_any))
