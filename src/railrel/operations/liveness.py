"""Whether a run's process still lives, told by a lock that the system frees when it dies."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout

from railrel.operations.folders import state_folder

_PATIENCE_SECONDS = 0.5


def _folder(out: Path, run_id: str) -> Path:
    return state_folder(out) / "runs" / run_id


@contextmanager
def showing_life(out: Path, run_id: str) -> Iterator[None]:
    folder = _folder(out, run_id)
    with ExitStack() as stack:
        # The step will say what is wrong with the folder. A timeout is another process of this run.
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / "lock", timeout=_PATIENCE_SECONDS, thread_local=False)
            lock.acquire()
            stack.callback(forget, out, run_id)
            stack.callback(lock.release)
            (folder / "running").touch()
            stack.callback((folder / "running").unlink, missing_ok=True)
        yield


def state_of(out: Path, run_id: str) -> Literal["alive", "dead", "unknown"]:
    """Unknown before the run has started its work, and after it has ended it."""
    folder = _folder(out, run_id)
    if not (folder / "running").exists():
        return "unknown"
    try:
        with FileLock(folder / "lock", timeout=0):
            return "dead" if (folder / "running").exists() else "unknown"
    except Timeout:
        return "alive"
    except OSError:
        return "unknown"


def forget(out: Path, run_id: str) -> None:
    shutil.rmtree(_folder(out, run_id), ignore_errors=True)
