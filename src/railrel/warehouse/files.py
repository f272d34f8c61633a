"""The published files, and replacing a file in one step while others may have it open."""

import os
import shutil
import time
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from railrel.errors import InputError

DATABASE_FILE = "reliability.duckdb"
REPORT_FILE = "report.html"

_PAUSES_SECONDS = (0.1, 0.4, 1.5, 3)
"""A virus scanner or a short query lets go within these."""


def write_log(database: Path) -> Path:
    return database.with_name(f"{database.name}.wal")


def publish(work: Path, out: Path) -> None:
    """Move the closed database and the report into place. Readers keep the files they opened."""
    ready = {name: _ready_beside(work / name, out) for name in (DATABASE_FILE, REPORT_FILE)}
    for name, fresh in ready.items():
        replace_file(fresh, out / name)


def replace_file(fresh: Path, target: Path) -> None:
    """POSIX replaces a file that is open. Windows does not, but may let it be moved aside."""
    fresh = _ready_beside(fresh, target.parent)
    for pause in _PAUSES_SECONDS:
        for attempt in (_replace, _replace_by_moving_aside):
            with suppress(PermissionError):
                attempt(fresh, target)
                _remove_replaced(target)
                return
        time.sleep(pause)
    raise InputError(
        str(target),
        "cannot be replaced, as another program has it open or its folder is read-only",
        "Close it there and run again. It is untouched, and finished steps will be reused.",
    )


def _replace(fresh: Path, target: Path) -> None:
    # A log of writes to the old file would make the new one unopenable.
    log = write_log(target)
    kept_log = fresh.with_name(f"old-{log.name}")
    with suppress(FileNotFoundError):
        log.replace(kept_log)
    try:
        fresh.replace(target)
    except OSError:
        with suppress(FileNotFoundError):
            kept_log.replace(log)
        raise
    kept_log.unlink(missing_ok=True)


def _replace_by_moving_aside(fresh: Path, target: Path) -> None:
    with suppress(FileNotFoundError):
        target.replace(_aside(target))
    try:
        _replace(fresh, target)
    finally:
        undo_half_replacement(target)


def undo_half_replacement(target: Path) -> None:
    """The old file comes back if no new one took its place, as after a kill in between."""
    aside = _aside(target)
    if aside.exists():
        aside.rename(aside.with_suffix(f".{uuid4().hex}.replaced") if target.exists() else target)


def _aside(target: Path) -> Path:
    return target.with_name(f".{target.name}.aside")


def _remove_replaced(target: Path) -> None:
    for path in target.parent.glob(".*.replaced"):
        with suppress(OSError):
            path.unlink()


def _ready_beside(file: Path, folder: Path) -> Path:
    """Written to the folder's own disk, so that a rename is all that is left to do."""
    if file.stat().st_dev != folder.stat().st_dev:
        file = Path(shutil.move(file, folder / f".{file.name}.new"))
    with file.open("r+b") as opened:
        os.fsync(opened.fileno())
    return file
