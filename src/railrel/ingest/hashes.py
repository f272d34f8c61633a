"""The SHA-256 of an input file, which a step's version and the parse cache both need."""

import hashlib
import time
from functools import lru_cache
from pathlib import Path

_COARSEST_CLOCK_NS = 2_000_000_000


def file_hash(path: Path) -> str:
    """Read once in a process, unless it is so new that a write could leave its stamp as it is."""
    status = path.stat()
    now = time.time_ns()
    is_new = now - max(status.st_mtime_ns, status.st_ctime_ns) < _COARSEST_CLOCK_NS
    stamp = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns, is_new and now)
    return _hash_as_stamped(path, stamp)


@lru_cache(maxsize=100_000)
def _hash_as_stamped(path: Path, stamp: tuple[int, ...]) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
