"""What the cells of a file show about how it was written, counted by kind."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from railrel.ingest.formats.sheets import TRUE_NUMBER

_LONGEST_SHOWN = 60


@dataclass
class Evidence:
    counts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The place in the file and the text of the first cell of a kind."""

    def __getitem__(self, kind: str) -> int:
        return self.counts[kind]

    @classmethod
    def pooled(cls, parts: Iterable["Evidence"]) -> "Evidence":
        total = cls()
        for part in parts:
            total.counts.update(part.counts)
            total.examples = {**part.examples, **total.examples}
        return total

    def numbered(self, prefix: str) -> dict[int, int]:
        """The counts of kinds such as `year:2024`, by their number."""
        pairs = ((kind.partition(":"), count) for kind, count in self.counts.items())
        return {int(number): count for (name, _, number), count in pairs if name == prefix}


@dataclass(frozen=True)
class Survey:
    """Collects the evidence of one block of rows."""

    sheet: str | None
    row_numbers: pl.Series
    evidence: Evidence = field(default_factory=Evidence)

    def add(self, kind: str, is_of_kind: pl.Series, texts: pl.Series) -> None:
        if count := int(is_of_kind.sum()):
            self.evidence.counts[kind] += count
            first = is_of_kind.arg_max() or 0
            example = (row_place(self.sheet, self.row_numbers[first]), shortened(texts[first]))
            self.evidence.examples.setdefault(kind, example)


def row_place(sheet: str | None, row: int) -> str:
    return f"sheet '{sheet}', row {row}" if sheet else f"row {row}"


def shortened(text: str | None) -> str:
    text = " ".join((text or "").removesuffix(TRUE_NUMBER).split())
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."
