"""The project as a Dagster resource."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import dagster as dg
from pydantic import Field

from railrel.operations.liveness import showing_life
from railrel.operations.stores import last_manifest
from railrel.project.settings import Project, Settings, load_project, results_folder
from railrel.steps.catalogue import PUBLISH


class ProjectResource(dg.ConfigurableResource["ProjectResource"]):
    """Where a railrel project lies. Its file is read afresh for every step."""

    path: str = Field(description="The project folder, or one log file.")
    out: str | None = Field(default=None, description="The results folder; by default PATH/out.")
    columns: dict[str, str] = Field(default={}, description="The column that has each role.")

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
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["ProjectResource"]:
        run = context.run if Path(self.path).exists() else None
        with showing_life(self.results, run.run_id) if run else nullcontext():
            yield self
