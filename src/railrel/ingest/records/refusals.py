"""The rule that refuses each bad row of a block, with its detail and the row's raw text."""

import json
from collections.abc import Sequence

import polars as pl

from railrel.contracts import load_contract
from railrel.ingest.formats.sheets import TRUE_NUMBER, Cells
from railrel.ingest.values.evidence import shortened
from railrel.validation.expectations import find_violations


class Refusals:
    """A row keeps the first rule that it breaks."""

    def __init__(self, cells: Cells, names: Sequence[str]) -> None:
        self._cells, self._names = cells, names
        self._found: dict[int, tuple[str, str]] = {}
        self._rests: dict[int, str] = {}
        positions = cells.row_numbers.search_sorted(cells.malformed["row"])
        for position, (_, rule, detail, rest) in zip(
            positions, cells.malformed.rows(), strict=True
        ):
            self._found[position] = (rule, detail)
            self._rests[position] = rest

    def add(self, rule: str, is_broken: pl.Series, texts: pl.Series, complaint: str) -> None:
        positions = is_broken.arg_true()
        for position, text in zip(positions, texts[positions], strict=True):
            shown = f"'{shortened(text)}' " if text and text.strip() else "the empty cell "
            self._found.setdefault(position, (rule, shown + complaint))

    def add_contract(self, values: pl.DataFrame) -> None:
        for violation in find_violations(values, load_contract("records")):
            for position in violation.rows.tolist():
                self._found.setdefault(position, (violation.rule, violation.detail))

    def columns(self, is_excluded: pl.Series) -> dict[str, pl.Series]:
        """A row that is split wrongly stays refused: its cells cannot be trusted to exclude it."""
        positions = sorted(p for p in self._found if p in self._rests or not is_excluded[p])
        rows = self._cells.frame[positions].iter_rows()
        values = {
            "rule": [self._found[position][0] for position in positions],
            "detail": [self._found[position][1] for position in positions],
            "raw_record": [self._raw(*pair) for pair in zip(positions, rows, strict=True)],
        }
        empty = pl.repeat(None, len(is_excluded), dtype=pl.String, eager=True)
        return {
            name: empty.clone().scatter(positions, texts) if positions else empty
            for name, texts in values.items()
        }

    def _raw(self, position: int, row: Sequence[str | None]) -> str:
        cells = [(cell or "").removesuffix(TRUE_NUMBER) for cell in row]
        record = dict(zip(self._names, cells, strict=True))
        if position in self._rests:
            record["(left over)"] = self._rests[position]
        return json.dumps(record, ensure_ascii=False)
