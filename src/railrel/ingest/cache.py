"""Parsed files kept between runs, by content, settings and the code that parsed them."""

import hashlib
import os
import shutil
import zlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from railrel.contracts import load_contract
from railrel.ingest.records.blocks import Part
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.values.conventions import Conventions
from railrel.ingest.values.evidence import Evidence

_MANIFEST = "manifest.json"


@dataclass
class StoredPart:
    sheet: str | None
    columns: LogColumns
    row_counts: Counter[str]
    evidence: Evidence
    conventions: Conventions
    records: str
    spellings: str
    """Both are file names that hold the checksum of their content."""


@dataclass
class ParsedFile:
    format: str
    encoding: str | None = None
    is_encoding_guessed: bool = False
    separator: str | None = None
    sheets_skipped: list[str] = field(default_factory=list)
    sheets_in_doubt: list[str] = field(default_factory=list)
    """Skipped although they hold dates."""
    rows_above: Counter[str] = field(default_factory=Counter)
    """Title and empty rows above the headers."""
    merged_rows: int = 0
    parts: list[StoredPart] = field(default_factory=list)
    why_no_log: str | None = None

    @property
    def evidence(self) -> Evidence:
        return Evidence.pooled(part.evidence for part in self.parts)


@cache
def _code_version() -> str:
    """Changes with the readers and their libraries. Hashes made by polars are stored."""
    versions = map(version, ("railrel", "polars", "python-calamine"))
    digest = hashlib.sha256(" ".join(versions).encode())
    digest.update(repr(load_contract("records")).encode())
    for file in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(file.read_bytes())
    return digest.hexdigest()


@cache
def _manifest_format() -> TypeAdapter[ParsedFile]:
    return TypeAdapter(ParsedFile)


def _checksum(content: bytes) -> str:
    return f"{zlib.crc32(content):08x}"


class Entry:
    """The folder of one parsed file. Its manifest is written last, so a killed run leaves none."""

    def __init__(self, root: Path, sha256: str, settings: str) -> None:
        key = hashlib.sha256(f"{sha256} {settings} {_code_version()}".encode()).hexdigest()
        self.folder = root / key[:32]

    def load(self) -> ParsedFile | None:
        """None if there is no entry or it is damaged in any way."""
        try:
            checksum, _, content = (self.folder / _MANIFEST).read_bytes().partition(b"\n")
            parsed = _manifest_format().validate_json(content)
            is_whole = checksum.decode() == _checksum(content) and all(
                _checksum((self.folder / name).read_bytes()) in name for name in _names(parsed)
            )
        except (OSError, ValidationError, UnicodeError):
            return None
        return parsed if is_whole else None

    def store(self, number: int, sheet: str | None, columns: LogColumns, part: Part) -> StoredPart:
        names = []
        for kind, content in (("records", part.records), ("spellings", part.spellings)):
            names.append(f"{kind}-{number}-{_checksum(content)}.parquet")
            self._write(names[-1], content)
        return StoredPart(sheet, columns, part.row_counts, part.evidence, part.conventions, *names)

    def save(self, parsed: ParsedFile) -> None:
        content = _manifest_format().dump_json(parsed)
        self._write(_MANIFEST, _checksum(content).encode() + b"\n" + content)

    def _write(self, name: str, content: bytes) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        unfinished = self.folder / f"{name}.{os.getpid()}.tmp"
        unfinished.write_bytes(content)
        unfinished.replace(self.folder / name)


def _names(parsed: ParsedFile) -> list[str]:
    return [name for part in parsed.parts for name in (part.records, part.spellings)]


def remove_stale(root: Path, in_use: Iterable[tuple[Entry, ParsedFile]]) -> None:
    kept = {entry.folder / name for entry, file in in_use for name in (_MANIFEST, *_names(file))}
    for folder in root.iterdir():
        if folder / _MANIFEST not in kept:
            shutil.rmtree(folder, ignore_errors=True)
            continue
        for path in set(folder.iterdir()) - kept:
            path.unlink()
