"""Where railrel keeps what is not a result."""

from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

REFUSED_FILE = "refused.duckdb"


def state_folder(out: Path) -> Path:
    return out / ".railrel"


def work_folder(out: Path) -> Path:
    return state_folder(out) / "work"


def cache_folder(out: Path) -> Path:
    return state_folder(out) / "cache"


def stores_folder(out: Path) -> Path:
    return state_folder(out) / "steps"


def dagster_folder(out: Path) -> Path:
    return state_folder(out) / "dagster"


def stamp_of(paths: Iterable[Path]) -> str:
    """Changes when one of the files appears, goes or is written, but not when its folder moves."""
    digest = sha256()
    for path in paths:
        with suppress(FileNotFoundError):
            status = path.stat()
            digest.update(repr((path.name, status.st_size, status.st_mtime_ns)).encode())
    return digest.hexdigest()
