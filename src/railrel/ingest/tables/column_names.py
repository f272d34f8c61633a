"""Column names matched to the names that a role goes by."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from railrel.notation.labels import clean_label, label_key, without_accents
from railrel.notation.roles import UNIT_NAMES

_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_FILLERS = {"of", "in", "utc", "local", "به", "بر", "حسب"}
_LONGEST_NAME = 200


class Name(NamedTuple):
    """Keys of a column name, from the strictest to the loosest."""

    whole: str
    without_remarks: str
    without_unit: str
    unit: str | None
    words: tuple[str, ...]


def _words(text: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return tuple(re.findall(r"[^\W_]+", without_accents(spaced)))


@lru_cache(maxsize=10_000)
def read_name(text: str) -> Name:
    text = clean_label(text[:_LONGEST_NAME])
    words = _words(text)
    plain = [word for word in _words(_BRACKETS.sub(" ", text)) if word not in _FILLERS]
    units = {UNIT_NAMES[word] for word in words if word in UNIT_NAMES}
    bare = "".join(word for word in plain if word not in UNIT_NAMES)
    unit = units.pop() if len(units) == 1 else None
    return Name("".join(words), "".join(plain), bare, unit, words)


@lru_cache(maxsize=1_000)
def _ranks(synonyms: tuple[str, ...]) -> dict[str, int]:
    return {read_name(name).whole: rank for rank, name in reversed(list(enumerate(synonyms)))}


@lru_cache(maxsize=10_000)
def name_rank(text: str, synonyms: tuple[str, ...], may_have_unit: bool) -> float | None:
    """0 for the first synonym itself and more for a worse match; None for none."""
    name, ranks = read_name(text), _ranks(synonyms)
    keys = (name.whole, name.without_remarks, *([name.without_unit] if may_have_unit else []))
    found = [ranks[key] + looseness / 4 for looseness, key in enumerate(keys) if key in ranks]
    return min(found, default=None)


@lru_cache(maxsize=10_000)
def ranked_columns(
    names: tuple[str, ...], synonyms: tuple[str, ...], may_have_unit: bool
) -> tuple[tuple[float, int], ...]:
    """The rank and index of each name that is among the synonyms, the best first."""
    ranks = ((name_rank(name, synonyms, may_have_unit), index) for index, name in enumerate(names))
    return tuple(sorted((rank, index) for rank, index in ranks if rank is not None))


@lru_cache(maxsize=1_000)
def distinct_names(cells: tuple[str, ...]) -> tuple[str, ...]:
    """A repeated name becomes `Place (2)`, and a missing one `column 7`."""
    seen: Counter[str] = Counter()
    names = []
    for number, cell in enumerate(cells, 1):
        base = name = clean_label(cell).lstrip("# ") or clean_label(cell) or f"column {number}"
        while seen[label_key(name)]:
            seen[label_key(base)] += 1
            name = f"{base} ({seen[label_key(base)]})"
        seen[label_key(name)] += 1
        names.append(name)
    return tuple(names)


def find_column(wanted: str, names: Sequence[str]) -> int | None:
    """The column that a setting names, in any case and spacing, else in any punctuation."""
    for key in (label_key, lambda text: read_name(text).whole):
        found = [index for index, name in enumerate(names) if key(name) == key(wanted)]
        if len(found) == 1 and key(wanted):
            return found[0]
    return None
