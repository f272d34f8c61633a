"""A railrel project as Dagster definitions."""

import os
from collections.abc import Callable
from pathlib import Path

import dagster as dg

from railrel.pipelines.assets import pipeline_assets
from railrel.pipelines.automation import export_sensor, project_schedule
from railrel.pipelines.resources import ProjectResource


def project_definitions(
    path: str | Path, *, out: str | Path | None = None, prefix: str | None = None
) -> dg.Definitions:
    """The assets, checks, job, sensor and schedule of the project in the folder `path`.

    `out` is the results folder, by default `path/out`. `prefix` goes before every asset key and
    name, to keep them apart from a deployment's own and from other projects'.
    """
    project = ProjectResource(
        path=str(Path(path).absolute()), out=None if out is None else str(Path(out).absolute())
    )
    return build_definitions(project, prefix)


def build_definitions(
    project: ProjectResource,
    prefix: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> dg.Definitions:
    name = prefix or "railrel"
    assets = pipeline_assets(name, [prefix] if prefix else [], progress)
    job = dg.define_asset_job(
        f"{name}_pipeline",
        selection=[assets],
        description="From the exports to the published database and report.",
        executor_def=dg.in_process_executor,
    )
    return dg.Definitions(
        assets=[assets],
        jobs=[job],
        sensors=[export_sensor(name, job, project)],
        schedules=project_schedule(name, job, project),
        resources={f"{name}_project": project},
    )


def from_environment() -> dg.Definitions:
    """What `railrel ui` has Dagster load."""
    return project_definitions(os.environ["RAILREL_PROJECT"], out=os.environ.get("RAILREL_OUT"))
