"""The files that a project's results depend on, and whether they have changed."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from railrel.ingest.discovery import export_files, side_files
from railrel.operations.workspace import state_folder
from railrel.project.settings import Project
from railrel.steps.stage import Run


def fingerprint(project: Project) -> str:
    """Changes with the settings, and when an input arrives, grows, is saved again or goes."""
    digest = hashlib.sha256(project.settings.model_dump_json(exclude_unset=True).encode())
    for path in (*export_files(project), *side_files(project)):
        with suppress(FileNotFoundError):
            status = path.stat()
            digest.update(repr((str(path), status.st_size, status.st_mtime_ns)).encode())
    return digest.hexdigest()


def fingerprint_at_start(run: Run) -> str:
    """For `run.once`, which keeps the first answer."""
    return fingerprint(run.project)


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
