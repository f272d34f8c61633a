"""A stage, which builds some tables of its step, and what it has to work with."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, Protocol, TypeVar, cast
from uuid import uuid4

import polars as pl

from railrel.errors import NotInLogError
from railrel.ingest.threads import map_in_threads
from railrel.project.settings import Project, Settings
from railrel.steps.catalogue import Step
from railrel.warehouse.database import Warehouse

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

NoteLevel = Literal["warning", "assumption", "info"]
NOTE_COLUMNS = dict.fromkeys(("level", "topic", "subsystem", "message"), pl.String)


class Mapper(Protocol):
    def __call__(
        self, function: Callable[[_Item], _Result], items: Iterable[_Item], /
    ) -> Iterator[_Result]: ...


@dataclass
class Run:
    project: Project
    warehouse: Warehouse
    cache: Path
    """A folder that outlives the run. Anything in it can be made again."""
    progress: Callable[[str], None] = lambda text: None
    """Says what long work is under way."""
    map: Mapper = map
    """Like the built-in: lazy and in order. With dask, function and items go to the workers."""
    run_id: str = field(default_factory=lambda: str(uuid4()))
    started_at: datetime = field(default_factory=lambda: datetime.now(UTC).replace(tzinfo=None))
    notes: list[dict[str, str | None]] = field(default_factory=list)
    scratch: Path | None = None
    """For files that end with the step. None is the system's temporary folder."""
    input_hashes: Mapping[str, str] = field(default_factory=dict)
    """For publishing: the SHA-256 of each file that a step has read."""
    _shared: dict[Callable[["Run"], Any], Any] = field(default_factory=dict)

    @property
    def parallel_map(self) -> Mapper:
        """On dask's workers if there are any, and else in threads."""
        return map_in_threads if self.map is map else self.map

    def note(
        self, level: NoteLevel, topic: str, message: str, subsystem: str | None = None
    ) -> None:
        """Tell the user, in whole sentences. A warning also says what to do."""
        note = {"level": level, "topic": topic, "subsystem": subsystem, "message": message}
        if note not in self.notes:
            self.notes.append(note)

    @contextmanager
    def unless_yet_to_come(self, what: str) -> Iterator[None]:
        """As of a past day, `what` is left out if it names something that the log then lacked."""
        try:
            yield
        except NotInLogError as error:
            if not self.project.as_of:
                raise
            self.note(
                "warning",
                "not_yet_in_log",
                f"{what} is left out, because as of {self.project.as_of} {error.cause} "
                f"({error.place}). Take a later day, or correct it if the whole log lacks it too.",
            )

    def once(self, compute: Callable[["Run"], _Result]) -> _Result:
        """`compute(run)`, worked out on the first call and kept until the step ends."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        return self._shared[compute]

    @contextmanager
    def confined_to(self, step: Step) -> Iterator[None]:
        """Nothing but stored tables comes from earlier steps, and only its settings are read."""
        self._shared.clear()
        self.warehouse.drop_temporaries()
        whole = self.project
        settings = cast(Settings, _DeclaredSettings(whole.settings, step))
        self.project = replace(whole, settings=settings)
        try:
            yield
        finally:
            self.project = whole


class _DeclaredSettings:
    """A setting that a step read without declaring it could change, and the step be reused."""

    def __init__(self, settings: Settings, step: Step) -> None:
        self._settings, self._step = settings, step

    def __getattr__(self, name: str) -> Any:
        if name in Settings.model_fields and name not in self._step.settings:
            raise AttributeError(f"the step {self._step.name} does not declare the setting {name}")
        return getattr(self._settings, name)


@dataclass(frozen=True)
class Finding:
    """What a check found. A failed one says where, what is wrong and what to do."""

    passed: bool
    message: str
    remedy: str = ""
    place: str = ""
    rows: pl.DataFrame | None = None
    """The first few rows at fault."""

    def __str__(self) -> str:
        return f"{self.message.rstrip('.')}. {self.remedy}".strip()


@dataclass(frozen=True)
class Check:
    name: str
    table: str
    description: str
    evaluate: Callable[[Run], Finding]
    is_blocking: bool = False
    """A failed blocking check stops the run. Any other becomes a warning in `run_notes`."""


@dataclass(frozen=True)
class Stage:
    name: str
    group: str
    """The asset group in Dagster: records, exposure, statistics, systems, planning or results."""
    tables: Mapping[str, tuple[str, ...]]
    """Each table that `build` writes, with the tables that it is made from."""
    build: Callable[[Run], None]
    checks: tuple[Check, ...] = ()
