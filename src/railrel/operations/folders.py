"""Where railrel keeps what is not a result."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from railrel.errors import InputError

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


@contextmanager
def plain_path(folder: Path, misread: str) -> Iterator[Path]:
    """The folder, or a temporary link to it if its path has a sign that a library misreads."""
    if set(misread).isdisjoint(str(folder)):
        yield folder
        return
    with TemporaryDirectory(prefix="railrel-", ignore_cleanup_errors=True) as parent:
        link = Path(parent) / folder.name
        if not set(misread).isdisjoint(str(link)):
            raise InputError(
                str(folder),
                f"Dagster and DuckDB cannot work under a path with any of {' '.join(misread)}",
                "Give --out a plainer folder, or set TMPDIR to one.",
            )
        if sys.platform == "win32":
            from _winapi import CreateJunction

            # A symbolic link would need an administrator.
            CreateJunction(str(folder), str(link))
        else:
            link.symlink_to(folder, target_is_directory=True)
        yield link
