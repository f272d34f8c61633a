"""CSV and other separated text: finds the separator, and cuts the file into blocks of rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, pairwise

import numpy as np
import polars as pl
from numpy.typing import NDArray

from railrel.ingest import limits
from railrel.ingest.formats.csv_quotes import Records, find_records, whole_records
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.formats.sheets import (
    HEAD_ROWS,
    ROWS_A_BLOCK,
    Block,
    Cells,
    Row,
    Sheet,
    malformed_table,
)
from railrel.ingest.formats.text_encodings import utf8_pieces

BLOCK_BYTES = 24_000_000
_SEPARATORS = (",", ";", "\t", "|", "؛")
# The Persian semicolon takes two bytes, so a control character stands in while rows are split.
_STAND_IN = "\x1f"
_HEAD_BYTES = 100_000
_DECLARED_SEPARATOR = re.compile(rb'"?sep=([\t -~])"?\n', re.IGNORECASE)

Rating = Callable[[Sequence[Row]], tuple[float, ...]]
"""How much the first rows look like the table that is wanted."""


@dataclass(frozen=True)
class TextBlock:
    """Whole, well-quoted records."""

    text: bytes
    separator: str
    width: int
    first_line: int
    has_header: bool

    def __call__(self) -> Cells:
        return split_blocks([self])


def open_csv(file: RawFile, encoding: str, given: str | None, rate: Rating) -> tuple[Sheet, str]:
    """The one sheet of the file, and its separator."""
    start = _start(file, encoding)
    declared = _DECLARED_SEPARATOR.match(start)
    stated = given or (declared and declared[1].decode())
    texts = {mark: _with_stand_in(start, mark) for mark in ([stated] if stated else _SEPARATORS)}
    heads: dict[str, list[Row]] = {}
    ratings: dict[str, tuple[float, ...]] = {}
    for mark in sorted(texts, key=lambda mark: _in_one_byte(mark).encode() not in texts[mark]):
        # A mark that is not in the text gives one column, which cannot beat two known names.
        if _in_one_byte(mark).encode() in texts[mark] or max(ratings.values(), default=()) < (2,):
            heads[mark] = _head(texts[mark], _in_one_byte(mark))
            ratings[mark] = rate(heads[mark])
    separator = max((mark for mark in texts if mark in ratings), key=ratings.__getitem__)
    if not stated and not any(ratings[separator][:2]):
        # Only as a last resort, and in even rows: names, dates and labels hold spaces too.
        rows = _head(start, " ")
        if any(rate(rows)[:1]) and len({len(row.cells) for row in rows}) == 1:
            separator, heads[" "] = " ", rows
    return Sheet(None, heads[separator], partial(_blocks, file, encoding, separator)), separator


def _in_one_byte(separator: str) -> str:
    return separator if separator.isascii() else _STAND_IN


def _with_stand_in(text: bytes, separator: str) -> bytes:
    return text if separator.isascii() else text.replace(separator.encode(), _STAND_IN.encode())


def _start(file: RawFile, encoding: str) -> bytes:
    text = b""
    for piece in utf8_pieces(file, encoding, _HEAD_BYTES):
        text += piece
        check_line_lengths(file.name, text, 1)
        if text.count(b"\n") > HEAD_ROWS or len(text) > 3 * limits.MAX_LINE_BYTES:
            return text[: text.rfind(b"\n") + 1]
    return text.removesuffix(b"\n") + b"\n"


def _head(start: bytes, separator: str) -> list[Row]:
    lines = start.split(b"\n")[:-1]
    skipped = next((index for index, line in enumerate(lines) if line.strip(b",;| \t")), 0)
    lines = lines[skipped : skipped + HEAD_ROWS]
    counts = sorted(line.count(separator.encode()) for line in lines if line) or [0]
    text = b"\n".join(lines) + b"\n"
    text, _ = whole_records(text, separator.encode(), counts[len(counts) // 2] + 1, keep=0)
    records = find_records(text)
    bounds = zip(
        records.first_lines.tolist(), records.starts.tolist(), records.ends.tolist(), strict=True
    )
    rows = (Row(skipped + line + 1, _split(text[a:b], separator)) for line, a, b in bounds)
    return [row for row in rows if any(map(str.strip, row.cells))]


def _split(record: bytes, separator: str) -> list[str]:
    """The cells of one well-quoted record."""
    if b'"' not in record:
        return record.decode().split(separator)
    cells = [""]
    for index, piece in enumerate(record.decode().split('"')):
        if index % 2:
            cells[-1] += piece
        elif piece:
            first, *others = piece.split(separator)
            cells[-1] += first
            cells += others
        elif 0 < index < record.count(b'"'):
            cells[-1] += '"'
    return cells


def check_line_lengths(name: str, text: bytes, first_line: int) -> None:
    """A line over the limit must cross a multiple of the limit, so only those are looked at."""
    limit = limits.MAX_LINE_BYTES
    for probe in range(0, len(text), limit):
        start, end = text.rfind(b"\n", 0, probe) + 1, text.find(b"\n", probe)
        if (len(text) if end < 0 else end) - start > limit:
            line = first_line + text.count(b"\n", 0, start)
            remedy = "Check that the file is a table with one record a line."
            raise limits.over_limit(f"{name}, line {line}", "the line", limit, "bytes", remedy)


def _blocks(file: RawFile, encoding: str, separator: str, header: Row) -> Iterator[Block]:
    width = len(header.cells)
    line = header.number
    pieces = _from_line(utf8_pieces(file, encoding, BLOCK_BYTES), line)
    text, is_first = b"", True
    for piece in chain(pieces, [None]):
        # The end is held back for the next block, so that no record or footer is cut in two.
        keep = 0 if piece is None else limits.MAX_LINE_BYTES + 1
        text = (
            text.removesuffix(b"\n") + b"\n"
            if piece is None
            else text + _with_stand_in(piece, separator)
        )
        check_line_lengths(file.name, text, line)
        if piece is not None and len(text) < keep + BLOCK_BYTES // 2:
            continue
        records, text = whole_records(text, _in_one_byte(separator).encode(), width, keep)
        yield TextBlock(records, separator, width, line, is_first)
        line, is_first = line + records.count(b"\n"), False


def _from_line(pieces: Iterator[bytes], line: int) -> Iterator[bytes]:
    to_skip = line - 1
    for piece in pieces:
        *skipped, rest = piece.split(b"\n", to_skip)
        to_skip -= len(skipped)
        if not to_skip:
            yield rest
            break
    yield from pieces


def split_blocks(blocks: Sequence[TextBlock]) -> Cells:
    """Blocks of one separator and width, joined as by `join_cells`, in one pass."""
    text = b"".join(block.text for block in blocks)
    written_separator, width = blocks[0].separator, blocks[0].width
    separator = _in_one_byte(written_separator)
    records = find_records(text)
    names = [str(index) for index in range(width)]
    frame = pl.read_csv(
        separator.join(f'"{name}"' for name in names).encode() + b"\n" + text,
        separator=separator,
        infer_schema=False,
        truncate_ragged_lines=True,
    )
    if frame.height != len(records.ends):
        raise RuntimeError(f"{len(records.ends)} records were parsed as {frame.height} rows")
    if separator != written_separator:
        frame = frame.select(pl.all().str.replace_all(separator, written_separator, literal=True))
    marks = records.outside_quotes(np.flatnonzero(np.frombuffer(text, np.uint8) == ord(separator)))
    marks_so_far = np.searchsorted(marks, records.ends)
    numbers, below_header = _row_numbers(blocks, records)
    if len(numbers) < frame.height:
        frame = frame[below_header]
    surplus = (np.diff(marks_so_far, prepend=0) + 1 - width)[below_header]
    is_odd, may_be_shifted = surplus < 0, surplus > 0
    for first, last in pairwise(
        np.searchsorted(numbers, np.arange(len(blocks) + 1) * ROWS_A_BLOCK)
    ):
        rows = slice(int(first), int(last))
        if may_be_shifted[rows].any():
            is_odd[rows], may_be_shifted[rows] = _odd_rows(frame[rows], surplus[rows])
    long = np.flatnonzero(surplus > 0)
    starts = marks[marks_so_far[below_header[long]] - surplus[long]] + 1
    ends = records.ends[below_header[long]]
    is_suspect = (ends - starts >= surplus[long]) | may_be_shifted[long]
    malformed = []
    for index, start, end in zip(*(each[is_suspect] for each in (long, starts, ends)), strict=True):
        rest = text[start:end].decode().replace(separator, written_separator)
        if may_be_shifted[index] or rest.strip(f'{written_separator}" \t'):
            detail = f"the row has {width + surplus[index]} cells and the header {width}"
            malformed.append((int(numbers[index]), "too_many_cells", detail, rest))
    uneven = numbers[is_odd].tolist()
    return Cells(frame, pl.Series(numbers, dtype=pl.Int64), malformed_table(malformed), uneven)


def _row_numbers(
    blocks: Sequence[TextBlock], records: Records
) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
    """The number of each record that is no header, and its position among all records."""
    starts = np.cumsum([0, *(block.text.count(b"\n") for block in blocks[:-1])])
    owners = np.searchsorted(starts, records.first_lines, side="right") - 1
    lines = records.first_lines - starts[owners]
    has_header = np.array([block.has_header for block in blocks])
    origins = np.array([n * ROWS_A_BLOCK + block.first_line for n, block in enumerate(blocks)])
    positions = np.flatnonzero((lines > 0) | ~has_header[owners])
    return (lines + origins[owners])[positions], positions


def _odd_rows(
    frame: pl.DataFrame, surplus: NDArray[np.intp]
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Rows with an unusual number of cells, and those among them whose cells may be shifted."""
    # A separator after every row is a habit of the exporting program, and no sign of damage.
    usual = np.bincount(surplus[surplus >= 0]).argmax()
    is_filled = frame.select(pl.any_horizontal(pl.all() != "")).to_series().fill_null(False)
    # An unquoted separator pushes the last cell out of the table, which shows unless it is empty.
    last_cells = frame.to_series(-1).filter(is_filled & pl.Series(surplus == usual))
    can_hide = bool((last_cells.fill_null("") == "").any())
    is_odd = (surplus < 0) | ((surplus > 0) & (surplus != usual))
    return is_odd, (surplus > usual) & is_filled.to_numpy() & can_hide
