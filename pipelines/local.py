"""A project's own Dagster instance, shared by the command line and `railrel ui`."""

import shutil
from collections.abc import Callable
from pathlib import Path

import dagster as dg
import yaml

from railrel.errors import InputError
from railrel.operations.workspace import explaining_full_disk, sole_writer, state_folder
from railrel.pipelines.definitions import build_definitions
from railrel.pipelines.event_log import event_log_kept_open
from railrel.pipelines.resources import ProjectResource
from railrel.project.settings import Project

_STARTED_BY = {"railrel/started_by": "command line"}
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
_INSTANCE_SETTINGS = {
    "telemetry": {"enabled": False},
    "nux": {"enabled": False},
    # The default one takes over the terminal's streams.
    "compute_logs": {
        "module": "dagster._core.storage.noop_compute_log_manager",
        "class": "NoOpComputeLogManager",
    },
}


def dagster_home(project: Project, progress: Callable[[str], None]) -> Path:
    """The instance's folder, made on first use. Its dagster.yaml is then the user's to edit."""
    home = state_folder(project.out) / "dagster"
    if not home.is_dir():
        with sole_writer(project, progress):
            if not home.is_dir():
                _set_up(home)
    return home


def _set_up(home: Path) -> None:
    # Aside, as a kill halfway through would leave databases that Dagster cannot open.
    fresh = home.with_name("dagster-new")
    shutil.rmtree(fresh, ignore_errors=True)
    fresh.mkdir()
    (fresh / "dagster.yaml").write_text(yaml.safe_dump(_INSTANCE_SETTINGS))
    with dg.DagsterInstance.from_config(str(fresh)) as instance:
        instance.get_runs_count()
    fresh.rename(home)


def run_pipeline(resource: ProjectResource, progress: Callable[[str], None]) -> None:
    """Execute the project's job in this process, and record the run for the UI."""
    project = resource.load()
    job = build_definitions(resource, progress=progress).resolve_job_def("railrel_pipeline")
    with (
        explaining_full_disk(project.out),
        sole_writer(project, progress),
        dg.DagsterInstance.from_config(str(dagster_home(project, progress))) as instance,
        event_log_kept_open(instance),
    ):
        _close_killed_runs(instance)
        try:
            job.execute_in_process(_QUIET, instance=instance, tags=_STARTED_BY)
        except dg.Failure as failure:
            if isinstance(failure.__cause__, InputError):
                raise failure.__cause__ from None
            raise
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None


def _close_killed_runs(instance: dg.DagsterInstance) -> None:
    """This process holds the lock, so any command-line run that seems to be going is dead."""
    going = [dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTED]
    for run in instance.get_runs(dg.RunsFilter(statuses=going, tags=_STARTED_BY)):
        instance.report_run_failed(run, "The process was killed. Nothing was published.")
