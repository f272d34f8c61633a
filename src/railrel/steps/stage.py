"""What a stage of the pipeline is, and what it has to work with."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, Protocol, TypeVar
from uuid import uuid4

import polars as pl

from railrel.project.settings import Project
from railrel.warehouse.database import Warehouse

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

NoteLevel = Literal["warning", "assumption", "info"]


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
    _shared: dict[Callable[["Run"], Any], Any] = field(default_factory=dict)

    def note(
        self, level: NoteLevel, topic: str, message: str, subsystem: str | None = None
    ) -> None:
        """Tell the user, in whole sentences. A warning also says what to do."""
        note = {"level": level, "topic": topic, "subsystem": subsystem, "message": message}
        if note not in self.notes:
            self.notes.append(note)

    def once(self, compute: Callable[["Run"], _Result]) -> _Result:
        """`compute(run)`, worked out on the first call and shared between stages."""
        if compute not in self._shared:
            self._shared[compute] = compute(self)
        return self._shared[compute]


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
