"""What starts a run when nobody is there: changed inputs, and the project's schedule."""

import time

import dagster as dg
from dagster._core.definitions.target import ExecutableDefinition

from railrel.errors import InputError
from railrel.operations.inputs import Watch, look
from railrel.pipelines.resources import ProjectResource

_SECONDS_BETWEEN_LOOKS = 10


def export_sensor(
    name: str, job: ExecutableDefinition, project: ProjectResource
) -> dg.SensorDefinition:
    @dg.sensor(
        name=f"{name}_inputs_changed",
        job=job,
        minimum_interval_seconds=_SECONDS_BETWEEN_LOOKS,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Runs once an export, a side file or a setting has changed and then settled.",
    )
    def inputs_changed(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        try:
            watch, reason = look(project.load(), Watch.from_json(context.cursor), time.time())
        except InputError as error:
            raise dg.Failure(str(error)) from None
        context.update_cursor(watch.to_json())
        if reason:
            return dg.SkipReason(reason)
        return dg.RunRequest(run_key=f"{watch.seen}-{watch.seen_since}")

    return inputs_changed


def project_schedule(
    name: str, job: ExecutableDefinition, project: ProjectResource
) -> list[dg.ScheduleDefinition]:
    settings = project.load().settings
    if settings.schedule is None:
        return []
    schedule = dg.ScheduleDefinition(
        name=f"{name}_schedule",
        job=job,
        cron_schedule=settings.schedule,
        execution_timezone=settings.time_zone or "UTC",
        default_status=dg.DefaultScheduleStatus.RUNNING,
        description="`schedule` in the project file.",
    )
    return [schedule]
