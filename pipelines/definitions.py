"""A railrel project as Dagster definitions."""

import os
from datetime import timedelta
from pathlib import Path

import dagster as dg

from railrel.pipelines.assets import input_assets, step_assets
from railrel.pipelines.automation import export_sensor, project_schedule
from railrel.pipelines.names import Names
from railrel.pipelines.resources import ProjectResource
from railrel.steps.catalogue import STEPS


def project_definitions(
    path: str | Path, *, out: str | Path | None = None, prefix: str | None = None
) -> dg.Definitions:
    """The assets, checks, job, sensor and schedule of the project in the folder `path`.

    `out` is the results folder, by default `path/out`. `prefix` goes before every asset key and
    name, to keep them apart from a deployment's own and from other projects'. A mistake in the
    project fails its runs, and never this call.
    """
    return build_definitions(_resource(path, out), Names(prefix), is_hosted=True)


def own_location(path: str | Path, out: str | Path | None = None) -> dg.Definitions:
    """For a code location of the project alone, which may set what a host decides for itself."""
    return dg.Definitions.merge(
        build_definitions(_resource(path, out), Names(), is_hosted=False),
        # A process for each step would import the libraries six times.
        dg.Definitions(executor=dg.in_process_executor),
    )


def from_environment() -> dg.Definitions:
    """What `railrel ui` has Dagster load."""
    return own_location(os.environ["RAILREL_PROJECT"], os.environ.get("RAILREL_OUT"))


def _resource(path: str | Path, out: str | Path | None) -> ProjectResource:
    return ProjectResource(
        path=str(Path(path).absolute()), out=None if out is None else str(Path(out).absolute())
    )


def build_definitions(project: ProjectResource, names: Names, is_hosted: bool) -> dg.Definitions:
    settings = project.automation_settings()
    stale_after = timedelta(days=settings.stale_after_days)
    steps = [step_assets(step, names, stale_after) for step in STEPS.values()]
    job = dg.define_asset_job(
        names.job,
        # The steps make and report every check all the same. Were the checks planned, Dagster would
        # show each that a refused run did not reach as "Execution failed".
        selection=dg.AssetSelection.assets(*steps).without_checks(),
        description="From the exports to the published database and report.",
        executor_def=dg.in_process_executor,
    )
    return dg.Definitions(
        assets=[*steps, input_assets(names)],
        jobs=[job],
        sensors=[export_sensor(names, project, is_hosted)],
        schedules=[project_schedule(names, settings)] if settings.schedule else [],
        resources={names.resource: project},
    )
