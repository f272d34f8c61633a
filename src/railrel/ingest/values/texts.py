"""Columns of text cleaned and converted once per distinct value."""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl
import pyarrow.compute as pc

from railrel.ingest.formats.sheets import TRUE_NUMBER
from railrel.notation.labels import clean_label, label_key

BLANKS = (
    *("", "-", "--", "---", "–", "—", ".", "?", "??", "n/a", "na", "n.a.", "#n/a", "nan", "nat"),
    *("null", "(null)", "none", "nil", "\\n", "<na>", "(blank)", "tbd", "open", "ongoing"),
    *("unknown", "unk", "unbekannt", "onbekend", "inconnu", "نامشخص", "نامعلوم", "ندارد"),
)
"""In lower case, what people and programs write for "no value"."""

_ALREADY_CLEAN = r"^[!-&(-<>-~][!-~]*( [!-~]+)*$"


class Distinct:
    """A column as its distinct values, NULL included, and each row's position among them."""

    def __init__(self, column: pl.Series) -> None:
        array = column.rechunk().to_arrow(compat_level=pl.CompatLevel.newest())
        encoded = pc.dictionary_encode(array)
        self.values = pl.Series(encoded.dictionary, dtype=pl.String)
        self.positions = pl.Series(encoded.indices).cast(pl.UInt32).fill_null(len(self.values))
        if column.has_nulls():
            self.values = self.values.extend_constant(None, 1)

    @classmethod
    def of_choices(cls, values: pl.Series, choices: pl.Series) -> "Distinct":
        """`Distinct(values[choices])`, without making that long column."""
        is_used = np.zeros(len(values), bool)
        is_used[choices.to_numpy()] = True
        distinct = cls(values.set(pl.Series(~is_used), None))
        distinct.positions = distinct.positions.gather(choices)
        return distinct

    def spread(self, results: pl.Series) -> pl.Series:
        """Turn one result for each distinct value into one for each row."""
        return results.gather(self.positions)

    def counts(self) -> pl.Series:
        return pl.Series(np.bincount(self.positions.to_numpy(), minlength=len(self.values)))

    def map(self, function: Callable[[str], Any], dtype: Any) -> pl.Series:
        results = [None if text is None else function(text) for text in self.values.to_list()]
        return self.spread(pl.Series(results, dtype=dtype))


def clean_labels(texts: pl.Series) -> pl.Series:
    """`clean_label` of each text. What is empty becomes NULL."""
    texts = texts.str.strip_suffix(TRUE_NUMBER)
    return _except_clean(texts, texts, lambda text: clean_label(text) or None)


def loose_keys(texts: pl.Series) -> pl.Series:
    """`label_key` of each text but for its spaces, which are all left out."""
    texts = texts.str.strip_suffix(TRUE_NUMBER)
    keys = _except_clean(texts, texts.str.to_lowercase(), label_key)
    return keys.str.replace_all(" ", "", literal=True)


def without_blanks(texts: pl.Series) -> pl.Series:
    """Clean text in which n/a and its like are NULL."""
    texts = clean_labels(texts)
    return texts.set(texts.str.to_lowercase().is_in(BLANKS).fill_null(False), None)


def _except_clean(
    texts: pl.Series, results: pl.Series, function: Callable[[str], str | None]
) -> pl.Series:
    positions = (~texts.str.contains(_ALREADY_CLEAN)).arg_true()
    if positions.is_empty():
        return results
    return results.clone().scatter(positions, Distinct(texts[positions]).map(function, pl.String))
