"""Rows below the header that are not data: empty rows, comments, repeated headers and totals."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from railrel.errors import InputError
from railrel.ingest.formats.sheets import Cells
from railrel.ingest.labels import clean_label, label_key
from railrel.ingest.tables.column_names import distinct_names, read_name
from railrel.ingest.tables.headers import HeaderSearch
from railrel.ingest.tables.layouts import is_date
from railrel.ingest.values.evidence import row_place

_TOTAL = (
    r"(grand |sub-? ?)?totals?|totaal|eindtotaal|total général|sum|summe|gesamt|gesamtergebnis"
    r"|average|mean|count|جمع|جمع کل|مجموع|میانگین"
)
_STARTS_AS_TOTAL = re.compile(rf"({_TOTAL})\b", re.IGNORECASE)
_IS_TOTAL = re.compile(rf"({_TOTAL}) ?:?", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(#{2,}|N/[ABV]|[A-Z/0]+[!?])")
_ROW_COUNT = re.compile(r"\(?[\d,.]+ (rows?|records?|items?)\b.*", re.IGNORECASE)
_RULER = re.compile(r"[-=_+ ]{3,}")
_FOOTER_ROWS = 30


@dataclass(frozen=True)
class RowSorter:
    file_name: str
    sheet: str | None
    names: tuple[str, ...]
    anchor: int
    """The column that every data row fills."""
    is_anchor_numeric: bool
    search: HeaderSearch

    def data_rows(self, cells: Cells, is_last: bool) -> tuple[Cells, Counter[str]]:
        """The data rows, and how many of the others are title, total and empty rows."""
        frame, flawed = cells.frame, set(cells.flaws["row"])
        suspects = self._suspects(frame)
        kinds: dict[int, str] = {}
        rows = zip(suspects, cells.row_numbers[suspects], frame[suspects].iter_rows(), strict=True)
        for position, number, row in rows:
            kind = self._kind(_clean(row), number)
            if kind and not (kind == "empty_rows" and number in flawed):
                kinds[position] = kind
        if is_last:
            kinds |= dict.fromkeys(self._footer(frame, kinds), "total_rows")
        if not kinds:
            return cells, Counter()
        is_data = pl.repeat(True, frame.height, eager=True).scatter(sorted(kinds), False)
        dropped = set(cells.row_numbers.filter(~is_data))
        data = replace(
            cells,
            frame=frame.filter(is_data),
            row_numbers=cells.row_numbers.filter(is_data),
            flaws=cells.flaws.filter(~pl.col("row").is_in(dropped)),
            uneven_rows=[row for row in cells.uneven_rows if row not in dropped],
        )
        return data, Counter(kinds.values())

    def _suspects(self, frame: pl.DataFrame) -> pl.Series:
        """Few rows, found fast, among which are all that are not data."""
        anchor, first = frame.to_series(self.anchor), frame.to_series(0)
        is_usual = anchor.str.contains(r"^\s*\d|\d\s*$" if self.is_anchor_numeric else r"\d")
        is_marked = first.str.contains(rf"(?i)^\W*(#|{_TOTAL})").fill_null(True)
        is_named = anchor.str.contains(rf"(?i)^\W*({_TOTAL})") | (anchor == self.names[self.anchor])
        return (~is_usual.fill_null(False) | is_marked | is_named.fill_null(False)).arg_true()

    def _kind(self, cells: Sequence[str], number: int) -> str | None:
        filled = [cell for cell in cells if cell]
        if not filled:
            return "empty_rows"
        first, anchor = filled[0], cells[self.anchor]
        has_value = anchor[:1].isdigit() or (bool(anchor) and not self.is_anchor_numeric)
        has_value &= anchor is not first
        if first.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(first) and not has_value:
            is_id = self.anchor > 0 and re.fullmatch(r"# ?\d+", first) and len(filled) > 1
            return None if is_id else "title_rows"
        if all(map(_RULER.fullmatch, filled)) or self._repeats_header(cells, number):
            return "title_rows"
        if self._is_total(filled, has_value):
            return "total_rows"
        return None

    def _is_total(self, filled: Sequence[str], has_value: bool) -> bool:
        label, *others = filled
        if has_value and not self.is_anchor_numeric:
            return False
        is_label = _IS_TOTAL.fullmatch(label) or (not has_value and _STARTS_AS_TOTAL.match(label))
        words = [cell for cell in others if re.match(r"[^\W\d]", cell)]
        return bool(is_label) and all(map(_IS_TOTAL.fullmatch, words))

    def _repeats_header(self, cells: Sequence[str], number: int) -> bool:
        if self.search.known_names(cells) < min(2, len(self.names)) and cells[0] != self.names[0]:
            return False
        keys = [read_name(name).whole for name in distinct_names(cells)]
        if keys == [read_name(name).whole for name in self.names]:
            return True
        known = {label_key(name) for name in self.names}
        shared = sum(label_key(cell) in known for cell in cells)
        if 2 * shared > len(self.names) or self.search.known_names(cells) >= max(3, len(cells) / 2):
            raise InputError(
                f"{self.file_name}, {row_place(self.sheet, number)}",
                "a second header starts here, with other columns than the first",
                "Put each table in a file or sheet of its own.",
            )
        return False

    def _footer(self, frame: pl.DataFrame, kinds: dict[int, str]) -> list[int]:
        """Lines of prose under the last row, such as `Printed on 1 May` or `12 rows selected`."""
        footer = []
        for position in reversed(range(frame.height)):
            if position in kinds:
                continue
            cells = _clean(frame.row(position))
            text, filled = cells[0], sum(map(bool, cells))
            is_prose = " " in text and not text[0].isdigit() and self.is_anchor_numeric
            if filled != 1 or not (_ROW_COUNT.fullmatch(text) or (is_prose and _has_words(text))):
                break
            footer.append(position)
        return footer if len(footer) <= _FOOTER_ROWS else []


def _clean(row: Sequence[str | None]) -> list[str]:
    return [clean_label(cell) if cell else "" for cell in row]


def _has_words(text: str) -> bool:
    """More than a date or a label such as `Train 12`, which would be a row cut short."""
    return not is_date(text) and len(re.findall(r"[^\W\d]{2,}", text)) + (":" in text) > 1
