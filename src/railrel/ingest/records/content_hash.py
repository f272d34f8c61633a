"""A hash of a row's values, to find duplicates. Format and column order do not change it."""

import re
import zlib
from collections.abc import Iterable, Mapping

import numpy as np
import polars as pl

from railrel.ingest.tables.column_names import read_name
from railrel.ingest.values.texts import BLANKS, Distinct, loose_keys

_ROW_NUMBERS = re.compile(r"|id|no|nr|index|row(id|no|number)?|unnamed\d*|column1|ردیف")
_NUMBER = r"^[+-]?[0-9]{1,15}([.,][0-9]*)?$"
_DATE_OR_TIME = r"^[0-9]{1,4}[-/.:][0-9]{1,2}([-/.:t][0-9]+)*$"


def is_row_number(name: str) -> bool:
    """Row numbers are left out of the hash, as they differ between two exports of a record."""
    return _ROW_NUMBERS.fullmatch(read_name(name).whole) is not None


def content_hash(
    height: int, typed: Mapping[str, pl.Series], others: Iterable[pl.Series]
) -> pl.Series:
    """The sum of the filled cells' hashes. Columns without a role count by value, not by name."""
    total = np.zeros(height, np.uint64)
    for name, values in typed.items():
        total += _cell_hashes(values, zlib.crc32(name.encode())).to_numpy()
    for texts in others:
        distinct = Distinct(texts)
        total += distinct.spread(_cell_hashes(_plain_forms(distinct.values), 0)).to_numpy()
    return pl.Series(total)


def _cell_hashes(values: pl.Series, seed: int) -> pl.Series:
    return values.hash(seed) * values.is_not_null().cast(pl.UInt64)


def _plain_forms(texts: pl.Series) -> pl.Series:
    keys = loose_keys(texts.str.replace(r"^(\d+[-/.]\d+[-/.]\d+) ", "${1}T"))
    keys = keys.set(keys.is_in(BLANKS).fill_null(False), None)
    if (numbers := keys.str.contains(_NUMBER).arg_true()).len():
        amounts = keys[numbers].str.replace(",", ".", literal=True).cast(pl.Float64)
        keys.scatter(numbers, amounts.round_sig_figs(15).cast(pl.String))
    if (dates := (keys.str.contains(_DATE_OR_TIME) & ~keys.str.contains(_NUMBER)).arg_true()).len():
        # The same numbers in any order and without the zeros that pad them.
        parts = keys[dates].str.extract_all("[1-9][0-9]*")
        keys.scatter(dates, parts.list.sort().list.join("-"))
    return keys
