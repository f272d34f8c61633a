"""The files that a project's results depend on, and whether they have changed."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from railrel.operations.workspace import state_folder
from railrel.project.settings import Project


def side_files(project: Project) -> list[Path]:
    """Every file that a setting names besides the exports: registers, code tables, models."""
    settings = project.settings.model_dump(mode="json", exclude={"sources", "name", "description"})
    found = set()
    for text in _texts(settings):
        with suppress(OSError, ValueError):
            if (project.folder / text).is_file():
                found.add(project.folder / text)
    return sorted(found)


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def fingerprint(project: Project) -> str:
    """Changes with the settings, and when an input arrives, grows, is saved again or goes."""
    digest = hashlib.sha256(project.settings.model_dump_json(exclude_unset=True).encode())
    for path in (*export_files(project), *side_files(project)):
        with suppress(FileNotFoundError):
            status = path.stat()
            digest.update(repr((str(path), status.st_size, status.st_mtime_ns)).encode())
    return digest.hexdigest()


def published_fingerprint_file(project: Project) -> Path:
    return state_folder(project.out) / "published-inputs"


@dataclass(frozen=True)
class Watch:
    """What the sensor remembers between two looks at the inputs."""

    seen: str = ""
    seen_since: float = 0.0
    is_handled: bool = False

    @classmethod
    def from_json(cls, text: str | None) -> "Watch":
        return cls(**json.loads(text or "{}"))

    def to_json(self) -> str:
        return json.dumps(asdict(self))


def look(project: Project, watch: Watch, now: float) -> tuple[Watch, str | None]:
    """The next state, and why no run should start; None if one should."""
    if not project.settings.watch_exports:
        return watch, "`watch_exports` is off in the project file."
    current = fingerprint(project)
    if current != watch.seen:
        return Watch(current, now), "The inputs are new or changing; waiting for them to settle."
    published = published_fingerprint_file(project)
    if watch.is_handled or (published.is_file() and published.read_text() == current):
        return watch, "Nothing has changed since the last run."
    if now - watch.seen_since < project.settings.settle_seconds:
        return watch, "Waiting for the inputs to settle."
    return Watch(current, watch.seen_since, is_handled=True), None
