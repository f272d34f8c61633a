"""Whether the inputs have changed since the results were published, and have then settled."""

import json
from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from railrel.operations.folders import dagster_folder, state_folder
from railrel.operations.inputs import Inputs
from railrel.project.settings import Project
from railrel.steps.catalogue import PUBLISH, Step


def fingerprint(project: Project) -> str:
    """Changes with the settings, and when an input arrives, grows, is saved again or goes."""
    return Inputs(PUBLISH, project).stamp


def _published_file(out: Path) -> Path:
    return state_folder(out) / "published-inputs"


def mark_published(out: Path, fingerprint: str) -> None:
    _published_file(out).write_text(fingerprint, encoding="ascii")


def mark_unfinished(out: Path) -> None:
    """A step has worked or failed, so only a whole run can show that all is well again."""
    with suppress(OSError):
        _published_file(out).unlink()


def is_published(out: Path, fingerprint: str) -> bool:
    try:
        return _published_file(out).read_bytes() == fingerprint.encode()
    except OSError:
        return False


def is_up_to_date(project: Project, reusable: Collection[Step]) -> bool:
    """Whether a run would do no work, and have nothing new to tell the project's Dagster."""
    has_history = dagster_folder(project.out).is_dir()
    return PUBLISH in reusable and has_history and is_published(project.out, fingerprint(project))


@dataclass(frozen=True)
class Watch:
    """What the sensor remembers between two looks at the inputs."""

    seen: str = ""
    seen_since: float = 0.0
    is_handled: bool = False
    stamps: dict[str, str] = field(default_factory=dict)
    """Each step's inputs as they were last reported."""

    @classmethod
    def from_json(cls, text: str | None) -> "Watch":
        return cls(**json.loads(text or "{}"))

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    def look(
        self, current: str, out: Path, settle_seconds: float, now: float
    ) -> tuple["Watch", str | None]:
        """The next state, and why no run should start; None if one should."""
        if current != self.seen:
            changed = replace(self, seen=current, seen_since=now, is_handled=False)
            return changed, "The inputs are new or changing; waiting for them to settle."
        handled = replace(self, is_handled=True)
        if self.is_handled or is_published(out, current):
            return handled, "Nothing has changed since the last run."
        if now - self.seen_since < settle_seconds:
            return self, "Waiting for the inputs to settle."
        return handled, None
