"""The published database, opened in any released format."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from railrel.errors import InputError
from railrel.warehouse.database import Warehouse, quote_text
from railrel.warehouse.files import DATABASE_FILE, write_log

FORMAT_VERSION = 1

MIGRATIONS: dict[int, str] = {}
"""SQL from version n to n + 1, on the tables of `published`. It runs on a copy."""


@contextmanager
def attach_published(warehouse: Warehouse, database: Path, scratch: Path | None) -> Iterator[None]:
    """Attach `database` as `published`, in today's format. The file itself is never changed."""
    with TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        copy = Path(folder) / DATABASE_FILE
        try:
            try:
                warehouse.execute(f"attach {quote_text(str(database))} as published (read_only)")
            except duckdb.Error:
                # Somebody has it open for writing, or has left a log of writes beside it.
                _attach_copy(warehouse, database, copy)
            version = _format_version(warehouse, database)
            if version < FORMAT_VERSION:
                warehouse.execute("detach published")
                _attach_copy(warehouse, database, copy)
                for step in range(version, FORMAT_VERSION):
                    warehouse.execute(MIGRATIONS[step])
            yield
        finally:
            warehouse.execute("detach database if exists published")


def _attach_copy(warehouse: Warehouse, database: Path, copy: Path) -> None:
    """With the writes that an analyst has logged beside it, unless they are to an earlier file."""
    attach = f"attach {quote_text(str(copy))} as published"
    with suppress(FileNotFoundError, duckdb.Error):
        shutil.copyfile(write_log(database), write_log(copy))
        shutil.copyfile(database, copy)
        warehouse.execute(attach)
        return
    write_log(copy).unlink(missing_ok=True)
    shutil.copyfile(database, copy)
    try:
        warehouse.execute(attach)
    except duckdb.Error as error:
        raise InputError(
            str(database),
            f"cannot be opened ({str(error).splitlines()[0]})",
            "If a newer railrel wrote it, upgrade. Otherwise move it away and run again; the "
            "history of runs then starts anew.",
        ) from None


def _format_version(warehouse: Warehouse, database: Path) -> int:
    try:
        version = warehouse.value("select max(format_version) from published.runs")
    except (duckdb.CatalogException, duckdb.BinderException):
        version = None
    if version is None:
        raise InputError(
            str(database), "is not a database that railrel wrote", "Move it away and run again."
        )
    if version > FORMAT_VERSION:
        raise InputError(
            str(database),
            f"format version {version} is newer than this railrel reads ({FORMAT_VERSION})",
            "Upgrade railrel, or write the results to another folder.",
        )
    return version
