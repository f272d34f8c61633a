"""Writing the demo project to a folder, without overwriting anybody's work."""

import hashlib
import json
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from railrel.demo.exports import export_files
from railrel.demo.line import simulate_line
from railrel.errors import InputError
from railrel.wording import as_argument

_WRITTEN_BEFORE = ".railrel-demo.json"


def write_demo(folder: Path) -> None:
    given = (files("railrel.demo") / "project").iterdir()
    contents = {file.name: file.read_bytes() for file in given if file.is_file()}
    contents |= export_files(simulate_line())
    hashes = {name: _hash(content) for name, content in contents.items()}
    _refuse_to_overwrite(folder, hashes)
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if not (folder / name).exists() or (folder / name).read_bytes() != content:
            (folder / name).write_bytes(content)
    (folder / _WRITTEN_BEFORE).write_text(
        json.dumps(hashes, indent=1, sort_keys=True), encoding="utf-8"
    )


def _refuse_to_overwrite(folder: Path, hashes: dict[str, str]) -> None:
    """A file may be replaced only if it is as a demo left it."""
    earlier = {}
    with suppress(OSError, ValueError):
        earlier = json.loads((folder / _WRITTEN_BEFORE).read_text(encoding="utf-8"))
    for name in sorted(hashes, reverse=True):
        path = folder / name
        if path.exists() and _hash(path.read_bytes()) not in (hashes[name], earlier.get(name)):
            raise InputError(
                str(path),
                "is not as the demo wrote it, and would be overwritten",
                f"Run it as it is with `railrel run {as_argument(folder)}`, or give the demo "
                "another folder.",
            )


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
