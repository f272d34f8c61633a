"""The records of one or more blocks in Parquet. DuckDB scans few files far faster than many."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

LABELS = ("subsystem", "component", "asset", "cause")
MOST_PARTS = 1_000
"""In one pack."""


@dataclass(frozen=True, eq=False)
class Pack:
    records: bytes
    """With a column `part`, which numbers the blocks from 0."""
    spellings: bytes
    """How often each label occurs in each role."""
    part_count: int

    @classmethod
    def of(cls, records: pl.DataFrame, sizes: Sequence[int], spellings: pl.DataFrame) -> "Pack":
        parts = pl.Series("part", np.repeat(np.arange(len(sizes), dtype=np.uint16), sizes))
        return cls(_parquet(records.with_columns(parts)), _parquet(spellings), len(sizes))


def repack(parts: Sequence[tuple[Path, int]]) -> Pack:
    """One pack of parts of others, each given by its file of records and its position there."""
    frames = {path: pl.read_parquet(path.read_bytes()) for path in dict(parts)}
    starts = np.cumsum([0, *map(len, frames.values())])
    first_rows = {
        path: start + np.searchsorted(frame["part"].to_numpy(), np.arange(MOST_PARTS + 1))
        for (path, frame), start in zip(frames.items(), starts, strict=False)
    }
    rows = [np.arange(*first_rows[path][position : position + 2]) for path, position in parts]
    records = pl.concat(frames.values())[np.concatenate(rows)]
    labels = records.unpivot(list(LABELS), variable_name="role", value_name="label").drop_nulls()
    spellings = labels.group_by("role", "label", maintain_order=True).len("rows")
    return Pack.of(records, [len(each) for each in rows], spellings.cast({"rows": pl.Int64}))


def _parquet(frame: pl.DataFrame) -> bytes:
    buffer = io.BytesIO()
    frame.write_parquet(buffer, compression="lz4", row_group_size=122_880)
    return buffer.getvalue()
