"""What starts a run when nobody is there: changed inputs, and the project's schedule."""

import time
from dataclasses import replace

import dagster as dg

from railrel.errors import InputError
from railrel.operations.inputs import Inputs, digest_of
from railrel.operations.watch import Watch, is_published
from railrel.pipelines.cut_off_runs import close_cut_off_runs
from railrel.pipelines.events import inputs_observed
from railrel.pipelines.names import Names
from railrel.pipelines.resources import ProjectResource
from railrel.pipelines.running import REFUSED_TAG
from railrel.project.settings import Settings
from railrel.steps.catalogue import PUBLISH, STEPS

_SECONDS_BETWEEN_LOOKS = 10
_INPUTS_TAG = "railrel/inputs"
_MOST_ATTEMPTS = 3
"""A run that takes the machine down must not do so for ever."""


def export_sensor(names: Names, project: ProjectResource, is_hosted: bool) -> dg.SensorDefinition:
    @dg.sensor(
        name=f"{names.name}_inputs_changed",
        job_name=names.job,
        minimum_interval_seconds=_SECONDS_BETWEEN_LOOKS,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Runs once an export, a side file or a setting has changed and then settled. "
        "It also marks the steps that are stale, and tries a run that was cut off again.",
    )
    def inputs_changed(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        instance = _instance_of(context)
        if instance:
            close_cut_off_runs(instance, project.results, names.job if is_hosted else None)
        settings, stamps, current = _look_at(project)
        watch = Watch.from_json(context.cursor)
        changes = [
            inputs_observed(names, STEPS[name], stamp)
            for name, stamp in stamps.items()
            if watch.stamps.get(name) != stamp
        ]
        watch = replace(watch, stamps=stamps)
        reason: str | None = "`watch_exports` is off in the project file."
        requests = []
        if settings.watch_exports:
            was_handled = watch.is_handled and watch.seen == current
            watch, reason = watch.look(
                current, project.results, settings.settle_seconds, time.time()
            )
            state = f"{watch.seen}-{watch.seen_since}"
            attempt = 0 if reason else 1
            if was_handled and instance and not is_published(project.results, current):
                attempt = _next_attempt(instance, names.job, state)
            if attempt:
                requests = [dg.RunRequest(f"{state}-{attempt}", tags={_INPUTS_TAG: state})]
        return dg.SensorResult(
            run_requests=requests,
            skip_reason=None if requests else reason,
            cursor=watch.to_json(),
            asset_events=changes,
        )

    return inputs_changed


def _instance_of(context: dg.SensorEvaluationContext) -> dg.DagsterInstance | None:
    """A context that a test has built may have none."""
    try:
        return context.instance
    except dg.DagsterInvariantViolationError:
        return None


def _look_at(resource: ProjectResource) -> tuple[Settings, dict[str, str], str]:
    """A mistake is a state like any other: it starts one run, which fails and explains it."""
    try:
        project = resource.load()
        stamps = {name: Inputs(step, project).stamp for name, step in STEPS.items()}
    except (InputError, OSError) as mistake:
        return resource.automation_settings(), {}, digest_of(mistake)
    return project.settings, stamps, stamps[PUBLISH.name]


def _next_attempt(instance: dg.DagsterInstance, job: str, state: str) -> int:
    """0 if the run for this state of the inputs is not to be tried again."""
    runs = instance.get_runs(dg.RunsFilter(job_name=job, tags={_INPUTS_TAG: state}))
    have_broken_off = all(
        run.status == dg.DagsterRunStatus.FAILURE and REFUSED_TAG not in run.tags for run in runs
    )
    return len(runs) + 1 if have_broken_off and 0 < len(runs) < _MOST_ATTEMPTS else 0


def project_schedule(names: Names, settings: Settings) -> dg.ScheduleDefinition:
    return dg.ScheduleDefinition(
        name=f"{names.name}_schedule",
        job_name=names.job,
        cron_schedule=settings.schedule,
        execution_timezone=settings.time_zone or "UTC",
        default_status=dg.DefaultScheduleStatus.RUNNING,
        description="`schedule` in the project file.",
    )
