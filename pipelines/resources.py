"""The project as a Dagster resource."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import dagster as dg
from pydantic import Field

from railrel.operations.execution import Outcome
from railrel.operations.liveness import showing_life
from railrel.operations.stores import last_manifest
from railrel.operations.watch import mark_unfinished
from railrel.project.settings import Project, Settings, load_project, results_folder
from railrel.steps.catalogue import PUBLISH

REFUSED_TAG = "railrel/refused"
"""On a run that failed for its input, so that trying again would not help."""


@dataclass(frozen=True)
class Listener:
    """Whoever waits in this process for the run."""

    progress: Callable[[str], None] | None = None
    outcomes: list[Outcome] = field(default_factory=list)


LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


class ProjectResource(dg.ConfigurableResource["ProjectRun"]):
    """Where a railrel project lies. Its file is read afresh for every run."""

    path: str = Field(description="The project folder, or one log file.")
    out: str | None = Field(default=None, description="The results folder; by default PATH/out.")
    columns: dict[str, str] = Field(default={}, description="The column that has each role.")
    force: bool = Field(default=False, description="Reuse no step, and parse every export again.")

    @property
    def results(self) -> Path:
        return results_folder(Path(self.path), Path(self.out) if self.out else None)

    def load(self) -> Project:
        return load_project(Path(self.path), self.results, self.columns)

    def automation_settings(self) -> Settings:
        """Never fails. While the project file has a mistake, those of the last published run hold.

        So the schedule stays, and its runs fail where they would otherwise silently cease.
        """
        try:
            return self.load().settings
        except Exception:
            published = last_manifest(PUBLISH, self.results)
            return Settings.model_construct(**(published.automation if published else {}))

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["ProjectRun"]:
        run = context.run if Path(self.path).exists() else None
        with showing_life(self.results, run.run_id) if run else nullcontext():
            yield ProjectRun(self, LISTENER.get() or Listener())


@dataclass
class ProjectRun:
    """One run's view of the project. The steps of one process all see the same settings."""

    resource: ProjectResource
    listener: Listener

    @cached_property
    def project(self) -> Project:
        return self.resource.load()

    @property
    def out(self) -> Path:
        return self.resource.results

    @property
    def force(self) -> bool:
        return self.resource.force

    def mark_refused(self, context: dg.AssetExecutionContext) -> None:
        mark_unfinished(self.out)
        context.instance.add_run_tags(context.run.run_id, {REFUSED_TAG: "true"})
