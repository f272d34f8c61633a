"""Which encoding a text file has, and its content as UTF-8 with plain line ends."""

import codecs
import re
from collections.abc import Iterator

from railrel.errors import InputError
from railrel.ingest.formats.raw_files import RawFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_ARABIC_LETTER = re.compile("[\u060c-\u06d2\u200c-\u200f]")
_ENOUGH_RUNS = 5_000
_WORD_BYTES = 3
_WINDOWS_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark gives, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def detect_encoding(file: RawFile, given: str | None) -> str:
    """A byte-order mark overrides the setting, so that a source can hold old and new exports."""
    marked = marked_encoding(file.start())
    if marked:
        return marked
    if given and given.startswith(("utf-", "iso2022")):
        return "utf-8" if given == "utf-8-sig" else given
    if _is_utf8(file):
        return "utf-8"
    return given or _code_page(file)


def _is_utf8(file: RawFile) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for piece in file.pieces():
            if not piece.isascii() or decoder.getstate()[0]:
                decoder.decode(piece)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(file: RawFile) -> str:
    """In Persian text whole words are bytes above 127. Western text has only single ones."""
    runs: list[bytes] = []
    for piece in file.pieces():
        runs += [] if piece.isascii() else _HIGH_RUN.findall(piece)
        if len(runs) > _ENOUGH_RUNS:
            break
    valid = sum("\ufffd" not in run.decode(errors="replace") for run in runs)
    if valid > len(runs) / 4:
        # UTF-8 with a foreign part. Reading it as such names the line at fault.
        return "utf-8"
    words = [run for run in runs if len(run) >= _WORD_BYTES]
    if 2 * sum(map(len, words)) <= sum(map(len, runs)):
        return "cp1252"
    letters = b"".join(words).decode("cp1256")
    if len(_ARABIC_LETTER.findall(letters)) >= 0.95 * len(letters):
        return "cp1256"
    from charset_normalizer import from_bytes

    sample = file.start().rpartition(b"\n")[0] + b" ".join(runs)
    other = from_bytes(sample, cp_isolation=_WINDOWS_CODE_PAGES).best()
    return other.encoding if other else "cp1252"


def utf8_pieces(file: RawFile, encoding: str, size: int) -> Iterator[bytes]:
    """The text without its byte-order mark. Every line ends in a line feed alone."""
    held = b""
    for index, decoded in enumerate(_decoded(file, encoding, size)):
        piece = held + (decoded if index else decoded.removeprefix(codecs.BOM_UTF8))
        held = b"\r" if piece.endswith(b"\r") else b""
        if b"\r" in piece:
            piece = piece.removesuffix(b"\r").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield piece
    if held:
        yield b"\n"


def _decoded(file: RawFile, encoding: str, size: int) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for piece in file.pieces(size):
            is_plain = encoding == "utf-8" and piece.isascii() and not decoder.getstate()[0]
            yield piece if is_plain else decoder.decode(piece).encode()
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise InputError(
            f"{file.name}, line {_first_undecodable_line(file, encoding)}",
            f"the text is not {encoding} here: the file is cut short or mixes encodings",
            "Save all of it as UTF-8, or set `encoding` for it in the project file.",
        ) from None


def _first_undecodable_line(file: RawFile, encoding: str) -> int:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    line = 1
    for piece in file.pieces():
        try:
            before, fault, _ = decoder.decode(piece).partition("\ufffd")
        except UnicodeError:
            break
        line += before.count("\n")
        if fault:
            break
    return line
