"""The project as a Dagster resource."""

from pathlib import Path

import dagster as dg
from pydantic import Field

from railrel.project.settings import Project, load_project


class ProjectResource(dg.ConfigurableResource[Project]):
    """Where a railrel project lies. Its file is read afresh for every run."""

    path: str = Field(description="The project folder, or one log file.")
    out: str | None = Field(default=None, description="The results folder; by default PATH/out.")
    columns: dict[str, str] = Field(default={}, description="The column that has each role.")

    def load(self) -> Project:
        return load_project(Path(self.path), Path(self.out) if self.out else None, self.columns)
