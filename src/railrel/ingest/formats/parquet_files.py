"""Parquet files. Typed columns become text, so that every format meets the same rules."""

import io
from collections.abc import Iterator
from functools import partial

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from railrel.errors import InputError
from railrel.ingest import limits
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.formats.sheets import (
    BLOCK_CELLS,
    HEAD_ROWS,
    TRUE_NUMBER,
    Block,
    Cells,
    Row,
    Sheet,
    head_of,
    malformed_table,
    stored_value_as_text,
)


def open_parquet(file: RawFile) -> Sheet:
    def blocks(header: Row) -> Iterator[Block]:
        start = 1
        for frame in _frames(file, BLOCK_CELLS // len(header.cells)):
            numbers = pl.int_range(start, start + frame.height, eager=True)
            yield partial(Cells, frame, numbers, malformed_table())
            start += frame.height

    first = next(_frames(file, HEAD_ROWS))
    limits.check_width(file.name, first.width)
    rows = head_of(first, pl.int_range(1, first.height + 1, eager=True))
    return Sheet(None, [Row(0, first.columns), *rows], blocks, has_named_columns=True)


def _frames(file: RawFile, rows: int) -> Iterator[pl.DataFrame]:
    try:
        with pq.ParquetFile(io.BytesIO(file.whole()) if file.is_packed else file.path) as parquet:
            is_empty = not parquet.metadata.num_rows
            for batch in [parquet.read()] if is_empty else parquet.iter_batches(rows):
                columns = zip(batch.schema.names, batch.columns, strict=True)
                texts: dict[str, pl.Series] = {}
                for name, values in columns:
                    for text in _as_texts(pl.Series(name, values)):
                        texts[f"{name} ({len(texts)})" if text.name in texts else text.name] = text
                yield pl.DataFrame(texts)
    except (pa.ArrowException, OSError, pl.exceptions.PolarsError) as error:
        cause = f"is not a readable Parquet file ({str(error).splitlines()[0]})"
        raise InputError(file.name, cause, "Export it again.") from None


def _as_texts(values: pl.Series) -> Iterator[pl.Series]:
    kind = values.dtype
    if isinstance(kind, pl.Struct):
        for field in values.struct.unnest():
            yield from _as_texts(field.alias(f"{values.name}.{field.name}"))
    elif isinstance(kind, pl.Datetime):
        yield values.dt.to_string("%Y-%m-%d %H:%M:%S%.f" + ("%:z" if kind.time_zone else ""))
    elif kind.is_float() or kind.is_decimal():
        text = values.cast(pl.String).str.strip_suffix(".0")
        yield text.zip_with(~text.str.contains(".", literal=True), text + TRUE_NUMBER)
    elif kind.is_nested() or kind in (pl.Duration, pl.Time):
        texts = [None if item is None else stored_value_as_text(item) for item in values.to_list()]
        yield pl.Series(values.name, texts, pl.String)
    elif kind == pl.Binary:
        texts = [(item and item.decode(errors="backslashreplace")) or None for item in values]
        yield pl.Series(values.name, texts, pl.String)
    else:
        yield values.cast(pl.String)
