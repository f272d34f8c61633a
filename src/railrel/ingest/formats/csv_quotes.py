"""Where the records of CSV text end, and the mending of quotes that break the standard.

Mended text has the same lines as before, and any strict parser splits it the same way.
"""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

QUOTE, NEWLINE = ord('"'), ord("\n")
_DIGIT = re.compile(rb"[0-9]")
_LINES_IN_A_CELL = 10_000


@dataclass(frozen=True)
class Records:
    """The complete records of well-quoted text."""

    ends: NDArray[np.intp]
    """The position of the line feed that ends each."""
    first_lines: NDArray[np.intp]
    """The line on which each starts, from 0."""
    quotes: NDArray[np.intp]

    @property
    def starts(self) -> NDArray[np.intp]:
        return np.concatenate(([0], self.ends + 1))[:-1]

    def outside_quotes(self, positions: NDArray[np.intp]) -> NDArray[np.intp]:
        if not len(self.quotes):
            return positions
        return positions[np.searchsorted(self.quotes, positions) % 2 == 0]


def find_records(text: bytes) -> Records:
    codes = np.frombuffer(text, np.uint8)
    breaks = np.flatnonzero(codes == NEWLINE)
    quotes = np.flatnonzero(codes == QUOTE) if b'"' in text else breaks[:0]
    last_lines = np.flatnonzero(np.searchsorted(quotes, breaks) % 2 == 0)
    return Records(breaks[last_lines], np.concatenate(([0], last_lines + 1))[:-1], quotes)


def whole_records(text: bytes, separator: bytes, width: int, keep: int) -> tuple[bytes, bytes]:
    """Well-quoted records from the start of `text`, and the rest.

    No record that starts in the last `keep` bytes is taken: its end may not have been read yet.
    `width` is the number of cells in a row, or 0 if that is not known.
    """
    stop = len(text) - keep
    if b'"' not in text:
        end = text.find(b"\n", stop - 1) + 1
        return text[:end], text[end:]
    records = find_records(text)
    count = int(np.searchsorted(records.ends, stop - 1)) + 1
    if count <= len(records.ends):
        end = int(records.ends[count - 1]) + 1
        if _is_well_quoted(text, end, records, separator, width):
            return text[:end], text[end:]
    return _mended(text, stop, separator, width)


def _is_well_quoted(text: bytes, end: int, records: Records, separator: bytes, width: int) -> bool:
    codes = np.frombuffer(text, np.uint8, end)
    quotes = records.quotes[records.quotes < end]
    borders = (separator[0], NEWLINE, QUOTE)
    # Position -1 is the last line feed, which does for the start of the text.
    neighbours = np.concatenate((codes[quotes[0::2] - 1], codes[quotes[1::2] + 1]))
    if not np.isin(neighbours, borders).all():
        return False
    is_tall = np.diff(records.first_lines, append=text.count(b"\n", 0, records.ends[-1] + 1)) > 1
    tall = zip(records.starts[is_tall], records.ends[is_tall], strict=True)
    return not any(
        _swallows_rows(text[start:stop], separator, width) for start, stop in tall if stop < end
    )


def _swallows_rows(record: bytes, separator: bytes, width: int) -> bool:
    """Whether a cell of several lines is really several rows between two stray quotes."""
    lines = [line for line in record.split(b"\n") if line]
    whole = [line.count(separator) >= width - 1 and bool(_DIGIT.search(line)) for line in lines]
    return width > 0 and len(lines) > 1 and whole[0] and whole[-1] and 2 * sum(whole) > len(lines)


@cache
def _patterns(separator: bytes) -> tuple[re.Pattern[bytes], ...]:
    mark = re.escape(separator)
    blanks = b"[%s]*+" % b" \t".replace(separator, b"")
    border = rb"(?=%s|\n)" % mark
    strict = rb'(?:"(?:[^"\n]++|"")*+"|[^"\n%s]*+)' % mark
    tall = rb'(?:[^"\n]++|"")*+(?:\n(?:[^"\n]++|"")*+){0,%d}+' % _LINES_IN_A_CELL
    inner_quotes = rb'"(?P<loose>(?:[^"\n]++|"(?!%s|\n))*+)"' % mark
    bare = rb"(?P<bare>[^\n%s]*+)" % mark
    cell = rb'(?:%s"(?P<quoted>%%s)"%s|%s|%s)%s' % (blanks, blanks, inner_quotes, bare, border)
    return (
        re.compile(rb"(?:%s(?:%s%s)*+\n)*+" % (strict, mark, strict)),
        re.compile(cell.replace(b"%s", tall, 1)),
        re.compile(cell.replace(b"%s", rb'(?:[^"\n]++|"")*+', 1)),
    )


def _mended(text: bytes, stop: int, separator: bytes, width: int) -> tuple[bytes, bytes]:
    good_lines, any_cell, flat_cell = _patterns(separator)
    parts, position, last = [], 0, text.rfind(b"\n") + 1
    while position < min(stop, last):
        end = good_lines.match(text, position, stop).end()  # type: ignore[union-attr]
        record = text[position:end]
        if end == position:
            record, end = _requoted(text, position, last, any_cell, separator)
            if _swallows_rows(text[position:end], separator, width):
                record, end = _requoted(text, position, last, flat_cell, separator)
        parts.append(record)
        position = end
    return b"".join(parts), text[position:]


def _requoted(
    text: bytes, position: int, last: int, pattern: re.Pattern[bytes], separator: bytes
) -> tuple[bytes, int]:
    """One record, in which a quote that does not enclose a cell is taken as text."""
    cells = []
    while match := pattern.match(text, position, last):
        if match["quoted"] is not None:
            content = match["quoted"]
        else:
            content = (match["loose"] or match["bare"] or b"").replace(b'"', b'""')
        cells.append(b'"%s"' % content if content else b"")
        position = match.end() + 1
        if text[match.end()] == NEWLINE:
            break
    return separator.join(cells) + b"\n", position
