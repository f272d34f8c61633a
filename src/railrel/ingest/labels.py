"""Labels as people type them: which spellings are one label, and which of them is shown."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping

# Zero-width and direction marks, the soft hyphen, the tatweel, and control characters.
INVISIBLE = (
    "\u200b\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2064\u2066\u2067\u2068\u2069"
    "\u061c\ufeff\u00ad\u0640\x00\x1a"
)
SAME_CHARACTERS = {
    **dict(zip("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2, strict=True)),
    **dict(zip("يىك", "ییک", strict=True)),
    **dict.fromkeys(INVISIBLE, ""),
}
_TRANSLATION = str.maketrans(SAME_CHARACTERS)
_SPACE_NOT_BETWEEN_DIGITS = re.compile(r"(?<![0-9]) | (?![0-9])|\u200c")
_WHOLE_NUMBER_AS_FLOAT = re.compile(r"^([0-9]+)\.0$")


def clean_label(text: str) -> str:
    """Trimmed, with single spaces, ASCII digits and the Persian forms of yeh and kaf."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_TRANSLATION).split())


def label_key(text: str) -> str:
    """Equal for spellings of one label. A space between digits counts: car 1 12 is not car 11 2."""
    key = _SPACE_NOT_BETWEEN_DIGITS.sub("", clean_label(text).casefold())
    return _WHOLE_NUMBER_AS_FLOAT.sub(r"\1", key)


def find_label(text: str, labels: Iterable[str]) -> str | None:
    """The one of `labels` that `text` spells."""
    key = label_key(text)
    return next((label for label in labels if label_key(label) == key), None)


def label_pattern(wildcards: str) -> re.Pattern[str]:
    """To `fullmatch` a `label_key`: * stands for any text and ? for one character."""
    pieces = re.split(r"\*+", label_key(wildcards))
    first, *others = (re.escape(piece).replace(r"\?", ".") for piece in pieces)
    # Atomic groups keep many stars from backtracking.
    middle = "".join(f"(?>.*?{piece})" for piece in others[:-1])
    return re.compile(first + middle + (f".*{others[-1]}" if others else ""))


def usual_spellings(counts: Mapping[str, int]) -> dict[str, str]:
    """Each rarer spelling with the commonest one of its label."""
    usual: dict[str, str] = {}
    ranked = sorted(Counter(counts).items(), key=lambda item: (-item[1], item[0]))
    chosen = {text: usual.setdefault(label_key(text), text) for text, _ in ranked}
    return {text: spelling for text, spelling in chosen.items() if text != spelling}
