"""What every format is read into: sheets of text cells, in blocks that a worker can load."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np
import polars as pl

from railrel.ingest.limits import check_width

HEAD_ROWS = 400
BLOCK_CELLS = 3_000_000

ROWS_A_BLOCK = 1 << 40
"""Where blocks are joined, row r of block b is numbered b * ROWS_A_BLOCK + r."""

TRUE_NUMBER = "\u2064"
"""An invisible mark after a fraction that was stored as a number, so 1.234 is not read as 1234."""


class Row(NamedTuple):
    number: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Cells:
    """Rows of a table as text, with a column for each of the header's."""

    frame: pl.DataFrame
    row_numbers: pl.Series
    malformed: pl.DataFrame
    """Rows that could not be split into those cells: row, rule, detail and the text left over."""
    uneven_rows: Sequence[int] = ()
    """Rows that lack cells at their end, or have empty ones too many."""

    def block_rows(self, blocks: int) -> list[slice]:
        """Where the rows of each of the joined blocks stand."""
        edges = np.searchsorted(self.row_numbers.to_numpy(), np.arange(blocks + 1) * ROWS_A_BLOCK)
        return [slice(*pair) for pair in pairwise(edges.tolist())]


def join_cells(blocks: Sequence[Cells]) -> Cells:
    if len(blocks) == 1:
        return blocks[0]
    shifted = [(cells, number * ROWS_A_BLOCK) for number, cells in enumerate(blocks)]
    names = [str(index) for index in range(blocks[0].frame.width)]
    return Cells(
        pl.concat([pl.DataFrame(dict(zip(names, c.frame, strict=True))) for c in blocks]).rechunk(),
        pl.concat([cells.row_numbers.cast(pl.Int64) + shift for cells, shift in shifted]),
        malformed_table(
            [(row + s, *rest) for c, s in shifted for row, *rest in c.malformed.rows()]
        ),
        [row + shift for cells, shift in shifted for row in cells.uneven_rows],
    )


def malformed_table(malformed: Sequence[tuple[int, str, str, str]] = ()) -> pl.DataFrame:
    schema = {"row": pl.Int64, "rule": pl.String, "detail": pl.String, "rest": pl.String}
    return pl.DataFrame(malformed, schema=pl.Schema(schema), orient="row")


class Block(Protocol):
    """Picklable, and needs no file: the worker that calls it may be on another machine."""

    def __call__(self) -> Cells: ...


@dataclass(frozen=True)
class Sheet:
    name: str | None
    head: Sequence[Row]
    """The first rows that are not empty."""
    blocks: Callable[[Row], Iterator[Block]]
    """The rows below a header."""
    has_named_columns: bool = False
    """Whether the format itself names the columns. They are then row 0."""
    merged_rows: Sequence[int] = ()
    """Rows that were given a value from a merged cell above."""


@dataclass(frozen=True)
class OpenedFile:
    format: str
    sheets: Sequence[Sheet]
    encoding: str | None = None
    is_encoding_guessed: bool = False
    separator: str | None = None


def head_of(frame: pl.DataFrame, row_numbers: pl.Series) -> list[Row]:
    rows = zip(row_numbers, frame.iter_rows(), strict=True)
    head = []
    for number, cells in rows:
        if any(cell and cell.strip() for cell in cells):
            head.append(Row(number, [cell or "" for cell in cells]))
            if len(head) == HEAD_ROWS:
                break
    return head


def sheet_in_memory(place: str, name: str | None, cells: Cells, has_named_columns: bool) -> Sheet:
    frame, numbers = cells.frame, cells.row_numbers
    check_width(place, frame.width)

    def blocks(header: Row) -> Iterator[Block]:
        step = BLOCK_CELLS // frame.width
        for start in range(int((numbers <= header.number).sum()), frame.height, step):
            part = numbers.slice(start, step)
            malformed = cells.malformed.filter(pl.col("row").is_between(part[0], part[-1]))
            yield partial(Cells, frame.slice(start, step), part, malformed)

    names = [Row(0, frame.columns)] if has_named_columns and frame.width else []
    return Sheet(name, names + head_of(frame, numbers), blocks, has_named_columns)


def stored_value_as_text(value: Any) -> str:
    """A number, date or duration as text that can be read in only one way."""
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.15g}{TRUE_NUMBER}"
    if isinstance(value, datetime):
        return _to_the_second(value).isoformat(" ")
    if isinstance(value, time):
        return _to_the_second(datetime.combine(date.min, value)).time().isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _to_the_second(date_time: datetime) -> datetime:
    # A spreadsheet stores fractions of a day, so 08:00 can come back as 07:59:59.999.
    is_just_below = date_time.microsecond >= 500_000 and date_time.year < datetime.max.year
    return (date_time + timedelta(seconds=is_just_below)).replace(microsecond=0)
