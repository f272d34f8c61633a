"""Tells data rows from empty rows, comments, repeated headers and totals."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Literal

import polars as pl

from railrel.errors import InputError
from railrel.ingest.formats.sheets import ROWS_A_BLOCK, Cells
from railrel.ingest.tables.column_names import distinct_names, read_name
from railrel.ingest.tables.column_values import is_date
from railrel.ingest.tables.headers import HeaderSearch
from railrel.ingest.values.evidence import row_place
from railrel.notation.labels import clean_label, label_key

ValueKind = Literal["label", "number", "date"]

_TOTAL = (
    r"(grand |sub-? ?)?totals?|totaal|eindtotaal|totale|total général|summe|gesamt|gesamtergebnis"
    r"|جمع|جمع کل|مجموع"
)
_STATISTIC = (
    r"sum|count|average|avg|mean|median|min|minimum|max|maximum|std?\.? ?dev|std|sd|mtbf|mttf"
    r"|standard deviation|mittelwert|gemiddelde|moyenne|میانگین|حداقل|حداکثر"
)
_IS_TOTAL = re.compile(rf"(?i)({_TOTAL}) ?:?")
_NAMES_A_TOTAL = re.compile(rf"(?i)({_TOTAL})\b.*|.+ ({_TOTAL}) ?:?")
_IS_STATISTIC = re.compile(rf"(?i)({_STATISTIC})\.?( (life|lifetime|age|time))?( ?\(.*\))? ?:?")
_COUNTED = re.compile(rf"(?i)({_TOTAL})( (assets|units|vehicles|fleet|cost))?:?( \d+)?|sum|count")
_FOOTNOTE = re.compile(
    r"(?i)((printed|exported|generated|created|updated|page|end of|prepared)\b|(source|notes?) ?:"
    r"|تاریخ (چاپ|گزارش)|صفحه|منبع).+"
)
_NUMBERED = re.compile(r"# ?[^\W\d]*-?\d+\w?")
_SPREADSHEET_ERROR = re.compile(r"#(#{2,}|N/[ABV]|[A-Z/0]+[!?])")
_ROW_COUNT = re.compile(r"\(?[\d,.]+ (rows?|records?|items?)\b.*", re.IGNORECASE)
_RULER = re.compile(r"[-=_+:` ]+")
_FOOTER_ROWS = 30


@dataclass(frozen=True)
class RowFilter:
    file_name: str
    sheet: str | None
    names: tuple[str, ...]
    main_column: int
    """The column that every data row fills."""
    main_kind: ValueKind
    search: HeaderSearch

    def data_rows(self, cells: Cells, are_last: Sequence[bool]) -> tuple[Cells, list[Counter[str]]]:
        """The data rows, and each block's count of title, total and empty rows.

        `are_last` says of each block in `cells` whether it ends its table, and may have a footer.
        """
        frame, malformed = cells.frame, set(cells.malformed["row"])
        suspects = self._suspects(frame)
        kinds: dict[int, str] = {}
        rows = zip(suspects, cells.row_numbers[suspects], frame[suspects].iter_rows(), strict=True)
        for position, number, row in rows:
            kind = self._kind(_clean(row), number)
            if kind and not (kind == "empty_rows" and number in malformed):
                kinds[position] = kind
        blocks = cells.block_rows(len(are_last))
        for block in compress(blocks, are_last):
            kinds |= dict.fromkeys(self._footer(frame, block, kinds), "total_rows")
        counts: list[Counter[str]] = [Counter() for _ in blocks]
        for position, kind in kinds.items():
            counts[cells.row_numbers[position] // ROWS_A_BLOCK][kind] += 1
        if not kinds:
            return cells, counts
        is_data = pl.repeat(True, frame.height, eager=True).scatter(sorted(kinds), False)
        dropped = set(cells.row_numbers.filter(~is_data))
        data = replace(
            cells,
            frame=frame.filter(is_data),
            row_numbers=cells.row_numbers.filter(is_data),
            malformed=cells.malformed.filter(~pl.col("row").is_in(dropped)),
            uneven_rows=[row for row in cells.uneven_rows if row not in dropped],
        )
        return data, counts

    def _suspects(self, frame: pl.DataFrame) -> pl.Series:
        """The positions of rows that may not be data. Only these get the slow test."""
        main, first = frame.to_series(self.main_column), frame.to_series(0)
        if first.has_nulls():
            first = frame.select(pl.coalesce(pl.all())).to_series()
        is_usual = main.str.contains("[0-9۰-۹٠-٩]") & (main != self.names[self.main_column])
        is_suspect = ~is_usual | first.str.contains(rf"^\s*$|^\W*#|(?i)^\W*({_TOTAL})")
        if self.main_kind != "date":
            # A total of numbers looks like one more number, so only its label gives it away.
            labels = pl.any_horizontal(pl.all().str.contains(rf"(?i){_TOTAL}|^\W*({_STATISTIC})"))
            is_suspect |= frame.select(labels).to_series().fill_null(False)
        elif self.main_column:
            is_suspect |= main.str.contains(rf"(?i)^\W*({_TOTAL})")
        return is_suspect.fill_null(True).arg_true()

    def _kind(self, cells: Sequence[str], number: int) -> str | None:
        filled = [cell for cell in cells if cell]
        if not filled:
            return "empty_rows"
        is_ruler = all(map(_RULER.fullmatch, filled))
        if is_ruler or self._is_comment(cells) or self._repeats_header(cells, number):
            return "title_rows"
        return "total_rows" if self._is_total(cells) else None

    def _has_value(self, cells: Sequence[str]) -> bool:
        main = cells[self.main_column]
        if self.main_kind == "label":
            return bool(main)
        return main[:1].isdigit() or (self.main_kind == "date" and is_date(main))

    def _is_comment(self, cells: Sequence[str]) -> bool:
        """#12 is an id and #N/A a damaged cell, and their rows are data."""
        index, first = next((index, cell) for index, cell in enumerate(cells) if cell)
        if not first.startswith("#") or _SPREADSHEET_ERROR.fullmatch(first):
            return False
        if index == self.main_column:
            return not (self.main_kind == "label" and _NUMBERED.fullmatch(first))
        is_id = _NUMBERED.fullmatch(first) and any(cells[index + 1 :])
        return not is_id and not self._has_value(cells)

    def _is_total(self, cells: Sequence[str]) -> bool:
        """A total has a label such as Total or Mean, and no other word."""
        words = [cell for cell in cells if re.match(r"[^\W\d]", cell)]
        if not words:
            return False
        if self.main_kind == "date" and self._has_value(cells):
            # MAX or Total station may be what failed on that date.
            return words == [next(filter(None, cells))] and bool(_IS_TOTAL.fullmatch(words[0]))
        if self.main_kind == "label" and self._has_value(cells):
            label = cells[self.main_column]
            return bool(_COUNTED.fullmatch(label)) and words == [label]
        return all(_NAMES_A_TOTAL.fullmatch(w) or _IS_STATISTIC.fullmatch(w) for w in words)

    def _repeats_header(self, cells: Sequence[str], number: int) -> bool:
        if self.search.known_names(cells) < min(2, len(self.names)) and cells[0] != self.names[0]:
            return False
        keys = [read_name(name).whole for name in distinct_names(tuple(cells))]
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

    def _footer(self, frame: pl.DataFrame, block: slice, kinds: dict[int, str]) -> list[int]:
        """Lines of prose under the last row, such as `Printed on 1 May` or `12 rows selected`."""
        footer = []
        for position in reversed(range(block.start, block.stop)):
            if position in kinds:
                continue
            text, *others = _clean(frame.row(position))
            if any(others) or not self._is_prose(text):
                break
            footer.append(position)
        return footer if len(footer) <= _FOOTER_ROWS else []

    def _is_prose(self, text: str) -> bool:
        if _ROW_COUNT.fullmatch(text) or _FOOTNOTE.fullmatch(text):
            return True
        # In a register, a name alone is a whole row.
        is_loose = self.main_kind != "label" and " " in text and not text[0].isdigit()
        return is_loose and _has_words(text)


def _clean(row: Sequence[str | None]) -> list[str]:
    return [clean_label(cell) if cell else "" for cell in row]


def _has_words(text: str) -> bool:
    """Whether it is a sentence. A date or `Train 12` alone is a data row that was cut short."""
    return not is_date(text) and len(re.findall(r"[^\W\d]{2,}", text)) + (":" in text) > 1
