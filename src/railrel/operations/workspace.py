"""The results folder during a run: one writer at a time, building beside what is published."""

import errno
import shutil
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from railrel.errors import InputError
from railrel.operations.workers import open_mapper
from railrel.project.settings import Project
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse
from railrel.warehouse.published import DATABASE_FILE

_OUT_OF_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_OUT_OF_SPACE_WORDS = (
    "no space left",
    "disk is full",
    "disk i/o error",
    "file too large",
    "quota exceeded",
)


def state_folder(out: Path) -> Path:
    """Where railrel keeps what is not a result: lock, cache, working files, Dagster's history."""
    return out / ".railrel"


def work_folder(out: Path) -> Path:
    return state_folder(out) / "work"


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
def open_run(project: Project, run_id: str, progress: Callable[[str], None]) -> Iterator[Run]:
    """A run on an empty working database, which is thrown away unless it is published."""
    work, cache = work_folder(project.out), state_folder(project.out) / "cache"
    with explaining_full_disk(project.out), sole_writer(project, progress):
        shutil.rmtree(work, ignore_errors=True)
        try:
            work.mkdir()
            cache.mkdir(exist_ok=True)
            with (
                open_mapper(project) as mapper,
                closing(
                    Warehouse.create(work / DATABASE_FILE, project.settings.memory_limit)
                ) as warehouse,
            ):
                yield Run(project, warehouse, cache, progress, mapper, run_id)
        except duckdb.OutOfMemoryException:
            raise InputError(
                str(project.out),
                "the run needs more memory or spill space than it has",
                "Free disk space there, or raise `memory_limit` in the project file.",
            ) from None
        finally:
            shutil.rmtree(work, ignore_errors=True)


@contextmanager
def explaining_full_disk(out: Path) -> Iterator[None]:
    """DuckDB, polars, Arrow and SQLite each report a full disk by an error type of their own."""
    try:
        yield
    except Exception as error:
        if not _is_out_of_space(error):
            raise
        raise InputError(
            str(out),
            "there is no room to write the results, or the disk has failed",
            "Free some space and run again. Results published earlier are untouched.",
        ) from None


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
