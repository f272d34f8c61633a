"""A file's bytes, unpacked if it is gzip, within the limits."""

import gzip
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from railrel.errors import InputError
from railrel.ingest import limits

_PIECE_BYTES = 1 << 22
_SPLIT = "Split it, or save it as CSV, which is read in parts."


@dataclass(frozen=True)
class RawFile:
    path: Path
    name: str
    """What messages call it."""
    size: int
    is_packed: bool

    @classmethod
    def open(cls, path: Path, name: str) -> "RawFile":
        try:
            with path.open("rb") as file:
                is_packed = file.read(2) == b"\x1f\x8b"
            size = path.stat().st_size
        except OSError as error:
            remedy = "Check the path and its permissions."
            raise InputError(name, f"cannot be read ({error.strerror})", remedy) from None
        if size > limits.MAX_FILE_BYTES:
            raise limits.over_limit(name, "the file", limits.MAX_FILE_BYTES, "bytes", "Split it.")
        return cls(path, name, size, is_packed)

    def pieces(self, size: int = _PIECE_BYTES) -> Iterator[bytes]:
        if not self.is_packed:
            # Reading sets aside all the memory that is asked for.
            size = min(size, self.size + 1)
        try:
            with gzip.open(self.path) if self.is_packed else self.path.open("rb") as file:
                while piece := file.read(size):
                    if self.is_packed:
                        self._check_unpacked(file.tell(), file.fileobj.tell())  # type: ignore[union-attr]
                    yield piece
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise InputError(
                self.name, f"the gzip file is cut short or damaged ({error})", "Fetch it again."
            ) from None

    def start(self) -> bytes:
        return next(self.pieces(1 << 16), b"")

    def whole(self) -> bytes:
        self.check_fits_in_memory()
        return b"".join(self.pieces())

    def check_fits_in_memory(self) -> None:
        limit = limits.MAX_WHOLE_FILE_BYTES
        sizes = accumulate(map(len, self.pieces())) if self.is_packed else [self.size]
        if any(size > limit for size in sizes):
            raise limits.over_limit(self.name, "a file of this format", limit, "bytes", _SPLIT)

    def _check_unpacked(self, unpacked: int, packed: int) -> None:
        remedy = "Check that it is a log; if so, unpack or split it."
        if unpacked > max(limits.FREELY_UNPACKED_BYTES, limits.MAX_PACKING_RATIO * packed):
            ratio = limits.MAX_PACKING_RATIO
            raise limits.over_limit(self.name, "the unpacked size", ratio, "times its own", remedy)
        if unpacked > limits.MAX_FILE_BYTES:
            limit = limits.MAX_FILE_BYTES
            raise limits.over_limit(self.name, "the unpacked size", limit, "bytes", remedy)
