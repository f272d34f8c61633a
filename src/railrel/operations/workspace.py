"""The results folder during a run: one writer at a time, building beside what is published."""

import errno
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from filelock import FileLock, Timeout

from railrel.errors import InputError
from railrel.operations.folders import (
    cache_folder,
    state_folder,
    stores_folder,
    work_folder,
)
from railrel.project.settings import Project

_OUT_OF_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_OUT_OF_SPACE_WORDS = (
    "no space left",
    "disk is full",
    "disk i/o error",
    "file too large",
    "quota exceeded",
)


@contextmanager
def sole_writer(project: Project, progress: Callable[[str], None]) -> Iterator[None]:
    """Hold the results folder. The system frees a file lock when its holder is killed."""
    state_folder(project.out).mkdir(parents=True, exist_ok=True)
    lock = FileLock(state_folder(project.out) / "lock", is_singleton=True)
    patience = project.settings.lock_timeout_seconds
    try:
        lock.acquire(timeout=0)
    except Timeout:
        progress("Waiting for another run of this project to end")
        try:
            lock.acquire(timeout=patience)
        except Timeout:
            raise InputError(
                str(project.out),
                f"another run still holds this folder after {patience:g} seconds",
                "Let it end, or raise `lock_timeout_seconds`.",
            ) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def empty_work_folder(out: Path, *, clears_cache: bool = False) -> Iterator[Path]:
    """Where a step builds. What it has not moved out by the end is thrown away."""
    work = work_folder(out)
    for folder in (work, cache_folder(out)) if clears_cache else (work,):
        shutil.rmtree(folder, ignore_errors=True)
    try:
        for folder in (cache_folder(out), stores_folder(out)):
            folder.mkdir(exist_ok=True)
        work.mkdir()
        # DuckDB cannot write under a question mark: it takes what follows for a URL's query.
        if "?" in str(work.resolve()):
            with TemporaryDirectory(prefix="railrel-", ignore_cleanup_errors=True) as elsewhere:
                yield Path(elsewhere)
        else:
            yield work
    finally:
        shutil.rmtree(work, ignore_errors=True)


@contextmanager
def explaining_faults(out: Path) -> Iterator[None]:
    """Faults of the machine as InputError. Each library has its own error for a full disk."""
    try:
        yield
    except Exception as error:
        if explained := _explain(error, out):
            raise explained from None
        raise


def _explain(error: Exception, out: Path) -> InputError | None:
    if _is_out_of_space(error):
        return InputError(
            str(out),
            "there is no room to write the results, or the disk has failed",
            "Free some space and run again. Results published earlier are untouched.",
        )
    if isinstance(error, duckdb.OutOfMemoryException):
        return InputError(
            str(out),
            "the run needs more memory or spill space than it has",
            "Free disk space there, or raise `memory_limit` in the project file.",
        )
    if isinstance(error, duckdb.IOException):
        return InputError(
            str(out),
            f"a working file cannot be used ({str(error).splitlines()[0]})",
            f"Close any program that has it open, or delete {stores_folder(out)}, and run again.",
        )
    if isinstance(error, OSError) and error.filename:
        remedy = "Check the path and its permissions."
        return InputError(str(error.filename), error.strerror or str(error), remedy)
    return None


def _is_out_of_space(error: BaseException | None) -> bool:
    # Dagster raises an error again from its own wrapper of it, so the chain can be a ring.
    seen = set()
    while error is not None and not isinstance(error, InputError) and id(error) not in seen:
        if isinstance(error, OSError) and error.errno in _OUT_OF_SPACE:
            return True
        if any(words in str(error).lower() for words in _OUT_OF_SPACE_WORDS):
            return True
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return False
