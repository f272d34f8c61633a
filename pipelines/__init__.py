"""Dagster wiring. `project_definitions` loads a project into any Dagster deployment."""

from railrel.pipelines.definitions import project_definitions

__all__ = ["project_definitions"]
