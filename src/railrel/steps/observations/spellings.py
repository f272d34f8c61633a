"""Names in settings and side files, spelled as in the records, and two default names."""

from collections import Counter
from collections.abc import Iterable

import polars as pl

from railrel.notation.labels import clean_label, label_key

WHOLE_LOG = "all"
"""The subsystem of a log that names none."""
UNASSIGNED = "unassigned"
"""The subsystem of rows that have none while others do."""


class Spellings:
    """One spelling per label: the first that is met."""

    def __init__(self, labels: Iterable[str | None]) -> None:
        self._by_key: dict[str, str] = {}
        for label in labels:
            if label is not None:
                self._by_key.setdefault(label_key(label), label)

    def of(self, text: str) -> str:
        return self._by_key.setdefault(label_key(text), clean_label(text))

    def of_column(self, texts: pl.Series) -> pl.Series:
        # The commonest first, so that the order of the rows does not choose a new spelling.
        counts = Counter(texts.drop_nulls())
        spelled = {text: self.of(text) for text in sorted(counts, key=lambda t: (-counts[t], t))}
        return texts.replace(spelled) if spelled else texts
