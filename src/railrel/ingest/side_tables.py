"""Registers, code tables and other small tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import polars as pl

from railrel.project.sources import Reading


@dataclass(frozen=True)
class Role:
    kind: Literal["label", "number", "date"]
    synonyms: tuple[str, ...] = ()
    is_required: bool = False


def read_table(path: Path, roles: Mapping[str, Role], reading: Reading | None = None) -> pl.DataFrame:
    frame = pl.read_csv(path, infer_schema=False).with_row_index("source_row", 2)
    names = {name.lower(): name for name in frame.columns}
    columns = [pl.col("source_row").cast(pl.Int64)]
    for name, role in roles.items():
        found = next((names[n] for n in (name, *role.synonyms) if n in names), None)
        text = pl.col(found) if found else pl.lit(None, pl.String)
        typed = {"number": text.cast(pl.Float64), "date": text.str.to_datetime(time_unit="us")}
        columns.append(typed.get(role.kind, text).alias(name))
    return frame.select(columns)
