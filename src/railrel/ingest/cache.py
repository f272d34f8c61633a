"""Parsed files, kept between runs. The key is the content, the settings and the readers' code."""

import hashlib
import os
import shutil
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from railrel.contracts import load_contract
from railrel.ingest.records.packs import MOST_PARTS, Pack, repack
from railrel.ingest.tables.layouts import LogColumns
from railrel.ingest.values.conventions import Conventions
from railrel.ingest.values.evidence import Evidence

FOLDER = "records"
"""Inside the cache folder."""

_MANIFEST = "manifest.json"
_SMALL_PART_ROWS = 20_000
_MOST_JOINED_ROWS = 120_000


@dataclass(frozen=True)
class StoredPack:
    records: str
    spellings: str
    """Both are file names that end in the checksum of their content."""
    part_count: int


@dataclass
class StoredPart:
    sheet: str | None
    columns: LogColumns
    row_counts: Counter[str]
    evidence: Evidence
    conventions: Conventions
    pack: StoredPack
    position: int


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
        if len(self.parts) == 1:
            return self.parts[0].evidence
        return Evidence.pooled(part.evidence for part in self.parts)


@cache
def _code_version() -> str:
    """Changes with the readers and their libraries, as the records hold hashes made by polars."""
    versions = map(
        version, ("railrel", "polars", "python-calamine", "charset-normalizer", "jdatetime")
    )
    digest = hashlib.sha256(" ".join(versions).encode())
    digest.update(repr(load_contract("records")).encode())
    for package in ("ingest", "notation", "validation"):
        for file in sorted((Path(__file__).parents[1] / package).rglob("*.py")):
            digest.update(file.read_bytes())
    return digest.hexdigest()


def file_key(sha256: str, settings: str) -> str:
    return _digest(f"{sha256} {settings} {_code_version()}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def _checksum(content: bytes) -> str:
    return f"{zlib.crc32(content):08x}"


@cache
def _manifest_format() -> TypeAdapter[Mapping[str, ParsedFile]]:
    return TypeAdapter(Mapping[str, ParsedFile])


class Cache:
    """Packs, and manifests of parsed files by key.

    A manifest is written after its packs, so a run that is killed leaves only whole entries.
    """

    def __init__(self, caches: Path) -> None:
        self._folder = caches / FOLDER
        self._folder.mkdir(parents=True, exist_ok=True)
        self._is_whole = cache(self._check)
        self._files: dict[str, ParsedFile] = {}
        for path in (self._folder / _MANIFEST, *self._folder.glob("manifest-*.json")):
            with suppress(OSError, ValidationError):
                checksum, _, content = path.read_bytes().partition(b"\n")
                if checksum == _checksum(content).encode():
                    self._files |= _manifest_format().validate_json(content)

    def load(self, key: str) -> ParsedFile | None:
        """None if there is no entry or it is damaged in any way."""
        parsed = self._files.get(key)
        if parsed is None or not all(self._is_whole(part.pack) for part in parsed.parts):
            return None
        # Two exports with the same content have one entry.
        return replace(parsed, parts=[replace(part) for part in parsed.parts])

    def _check(self, pack: StoredPack) -> bool:
        try:
            return all(
                name.endswith(f"{_checksum((self._folder / name).read_bytes())}.parquet")
                for name in (pack.records, pack.spellings)
            )
        except OSError:
            return False

    def store(self, pack: Pack, origin: str) -> StoredPack:
        """`origin` says which parts it holds. A checksum alone is too short for a name."""
        records, spellings = (
            self._write(f"{kind}-{_digest(origin)[:16]}-{_checksum(content)}.parquet", content)
            for kind, content in (("records", pack.records), ("spellings", pack.spellings))
        )
        return StoredPack(records, spellings, pack.part_count)

    def add(self, files: Mapping[str, ParsedFile]) -> None:
        if files:
            self._write_manifest(f"manifest-{_digest(' '.join(files))}.json", files)

    def keep_only(self, files: Sequence[tuple[str, ParsedFile]]) -> None:
        """Afterwards the packs hold just these parts, in this order, whatever was cached before."""
        for group in _to_be_packed([(key, part) for key, file in files for part in file.parts]):
            places = [(part.pack, part.position) for _, part in group]
            first = places[0][0]
            if places != [(first, position) for position in range(first.part_count)]:
                joined = repack([(self._folder / pack.records, at) for pack, at in places])
                stored = self.store(joined, " ".join(key for key, _ in group))
                for position, (_, part) in enumerate(group):
                    part.pack, part.position = stored, position
        self._write_manifest(_MANIFEST, dict(files))
        packs = {part.pack for _, file in files for part in file.parts}
        kept = {_MANIFEST, *(name for pack in packs for name in (pack.records, pack.spellings))}
        for path in list(self._folder.iterdir()):
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)
            elif path.name not in kept:
                # Windows cannot delete a file that a scanner has open. A later run does.
                with suppress(PermissionError):
                    path.unlink()

    def _write_manifest(self, name: str, files: Mapping[str, ParsedFile]) -> None:
        content = _manifest_format().dump_json(files)
        self._write(name, _checksum(content).encode() + b"\n" + content)

    def _write(self, name: str, content: bytes) -> str:
        unfinished = self._folder / f"{os.getpid()}.tmp"
        unfinished.write_bytes(content)
        unfinished.replace(self._folder / name)
        return name


def _to_be_packed(
    parts: Sequence[tuple[str, StoredPart]],
) -> Iterator[list[tuple[str, StoredPart]]]:
    """Runs of small parts, and each large part alone."""
    group: list[tuple[str, StoredPart]] = []
    room = 0
    for key, part in parts:
        rows = part.row_counts["rows_read"]
        needed = rows if rows < _SMALL_PART_ROWS else _MOST_JOINED_ROWS + 1
        if needed > room or len(group) in (0, MOST_PARTS):
            if group:
                yield group
            group, room = [], _MOST_JOINED_ROWS
        group.append((key, part))
        room -= needed
    if group:
        yield group
