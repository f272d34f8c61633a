"""Counts of the cells that show how a file is written: 13/04/2024 counts for `day_first`."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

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
            for kind in part.examples.keys() - total.examples.keys():
                total.examples[kind] = part.examples[kind]
        return total

    def numbered(self, prefix: str) -> dict[int, int]:
        """The counts of kinds such as `year:2024`, by their number."""
        pairs = ((kind.partition(":"), count) for kind, count in self.counts.items())
        return {int(number): count for (name, _, number), count in pairs if name == prefix}


def row_place(sheet: str | None, row: int) -> str:
    return f"sheet '{sheet}', row {row}" if sheet else f"row {row}"


def shortened(text: str | None) -> str:
    text = " ".join((text or "").removesuffix(TRUE_NUMBER).split())
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."
