"""Labels as people type them: which spellings are one label, and which of them is shown."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress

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
_ID_AS_NUMBER = re.compile(r"[0-9]+\.0|[1-9][0-9]{0,2}([ ,][0-9]{3})+")
# How exports stop a spreadsheet from dropping zeros: ="007" and '007.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([0-9]+)""")
_MOJIBAKE = re.compile("[ÂÃÄÅØÙÚÛâ]")
_CP1252_BYTES = {ord(bytes([code]).decode("cp1252", "replace")): code for code in range(0x80, 0xA0)}


def clean_label(text: str) -> str:
    """Trimmed, with single spaces, ASCII digits and the Persian forms of yeh and kaf."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFKC", _without_mojibake(text)).translate(_TRANSLATION)
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        text = kept[1] or kept[2] or ""
    return " ".join(text.split())


def _without_mojibake(text: str) -> str:
    """DÃ¼sseldorf is what a spreadsheet makes of UTF-8 that it opens as cp1252."""
    if _MOJIBAKE.search(text):
        with suppress(UnicodeError):
            return text.translate(_CP1252_BYTES).encode("latin-1").decode()
    return text


def label_key(text: str) -> str:
    """Equal for spellings of one label. A space between digits counts: car 1 12 is not car 11 2."""
    key = _SPACE_NOT_BETWEEN_DIGITS.sub("", clean_label(text).casefold())
    # An id that went through a spreadsheet as a number: 5227.0 or 5,227.
    return re.sub(r"[ ,]|\.0$", "", key) if _ID_AS_NUMBER.fullmatch(key) else key


def without_accents(text: str) -> str:
    """In lower case too. For the names of columns and months, which labels are not."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    if letters.isascii():
        return letters
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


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
    """Map each rarer spelling of a label to its commonest one."""
    usual: dict[str, str] = {}
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    chosen = {text: usual.setdefault(label_key(text), text) for text, _ in ranked}
    return {text: spelling for text, spelling in chosen.items() if text != spelling}
