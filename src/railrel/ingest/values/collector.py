"""The evidence of blocks that are typed together, kept apart for each block.

Typing costs about 50 ms however few the rows, so small files are joined. Each must come out as it
would alone. So a choice that looks at more than one row is made for each block, through `agreed`.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

from railrel.ingest.formats.sheets import ROWS_A_BLOCK, Cells
from railrel.ingest.values.evidence import Evidence, row_place, shortened
from railrel.ingest.values.texts import Distinct

_Choice = TypeVar("_Choice")


class BlocksDifferError(Exception):
    """Only blocks with equal choices can be typed together."""

    def __init__(self, choices: Sequence[object]) -> None:
        self.choices = choices


def agreed(choices: Sequence[_Choice]) -> _Choice:
    """The choice that every block makes."""
    if any(choice != choices[0] for choice in choices):
        raise BlocksDifferError(choices)
    return choices[0]


def as_flags(values: pl.Series) -> NDArray[np.bool_]:
    return values.fill_null(False).to_numpy()


class EvidenceCollector:
    def __init__(self, sheets: Sequence[str | None], cells: Cells) -> None:
        """`sheets` has the name of each block's sheet."""
        self._sheets, self.row_numbers = sheets, cells.row_numbers
        self.blocks = cells.block_rows(len(sheets))
        self.evidence = [Evidence() for _ in sheets]

    def add(self, kind: str, is_of_kind: pl.Series, texts: pl.Series) -> None:
        """Count the rows of a kind, and keep the first as its example."""
        if not is_of_kind.any():
            return
        flags = as_flags(is_of_kind)
        for sheet, rows, evidence in zip(self._sheets, self.blocks, self.evidence, strict=True):
            if count := int(np.count_nonzero(flags[rows])):
                evidence.counts[kind] += count
                first = rows.start + int(flags[rows].argmax())
                place = row_place(sheet, self.row_numbers[first] % ROWS_A_BLOCK)
                evidence.examples.setdefault(kind, (place, shortened(texts[first])))

    def add_counts(self, kind: str, counts: Sequence[int | np.bool_] | int) -> None:
        """One count for each block, or the same for all."""
        each = [counts] * len(self.blocks) if isinstance(counts, int) else counts
        for evidence, count in zip(self.evidence, each, strict=True):
            if count:
                evidence.counts[kind] += int(count)

    def has_any(self, is_of_kind: pl.Series) -> bool:
        """Whether the block has such a row."""
        if not is_of_kind.any():
            return False
        flags = as_flags(is_of_kind)
        return agreed([bool(flags[rows].any()) for rows in self.blocks])

    def values_used(self, distinct: Distinct) -> list[NDArray[np.intp]]:
        """For each block, the positions in `distinct.values` that its rows have."""
        if len(self.blocks) == 1:
            return [np.arange(len(distinct.values))]
        positions = distinct.positions.to_numpy()
        return [np.unique(positions[rows]) for rows in self.blocks]
