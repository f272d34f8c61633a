"""The project's job run in this process, for the command line."""

from collections.abc import Callable

import dagster as dg

from railrel.errors import InputError
from railrel.operations.execution import Outcome
from railrel.operations.workspace import sole_writer
from railrel.pipelines.cut_off_runs import close_cut_off_runs
from railrel.pipelines.definitions import build_definitions
from railrel.pipelines.event_log import event_log_kept_open
from railrel.pipelines.home import dagster_home, open_instance
from railrel.pipelines.names import Names
from railrel.pipelines.resources import ProjectResource
from railrel.pipelines.running import CALLER, FORCE_TAG, Caller
from railrel.steps.catalogue import STEPS

_STARTED_BY = {"railrel/started_by": "command line"}
_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


def run_pipeline(
    resource: ProjectResource, progress: Callable[[str], None], force: bool
) -> list[Outcome]:
    """Execute every step, and record the run for the UI."""
    project, names = resource.load(), Names()
    tags = _STARTED_BY | ({FORCE_TAG: "true"} if force else {})
    job = build_definitions(resource, names, is_hosted=False).resolve_job_def(names.job)
    with (
        dagster_home(project, progress) as home,
        sole_writer(project, progress),
        open_instance(home) as instance,
        event_log_kept_open(instance),
    ):
        close_cut_off_runs(instance, project.out, job=None)
        # Read again, as the wait for the lock can be long.
        caller = Caller(resource.load(), progress)
        token = CALLER.set(caller)
        try:
            job.execute_in_process(_QUIET, instance=instance, tags=tags)
        except dg.Failure as failure:
            if isinstance(failure.__cause__, InputError):
                raise failure.__cause__ from None
            raise
        except dg.DagsterExecutionInterruptedError:
            raise KeyboardInterrupt from None
        finally:
            CALLER.reset(token)
    return sorted(caller.outcomes, key=lambda outcome: list(STEPS).index(outcome.step.name))
