"""Running unattended: the schedule, the sensor, targets and workers."""

from pydantic import Field, PositiveFloat, field_validator

from railrel.project.section import Section, SettingError


class RateTarget(Section):
    subsystem: str = Field(description="The group's subsystem.")
    component: str | None = Field(None, description="Its component; none for the whole subsystem.")
    max_failure_rate: PositiveFloat = Field(description="Per asset and time unit of the group.")


class OperationSettings(Section):
    schedule: str | None = Field(
        None, description="When to run, as a cron line in the project's time zone, else UTC."
    )
    watch_exports: bool = Field(True, description="Run when an input arrives or changes.")
    settle_seconds: float = Field(
        30, ge=0, description="How long the inputs must stay unchanged before the sensor runs."
    )
    stale_after_days: float = Field(
        35, ge=0.001, le=36_500, description="The age at which Dagster calls the results stale."
    )
    lock_timeout_seconds: float = Field(
        3600, ge=0, description="How long a run waits for another run of the same project."
    )
    memory_limit: str = Field(
        "2GB", pattern=r"^[1-9]\d* ?[MG]i?B$", description="What DuckDB holds before it spills."
    )
    dask_scheduler: str | None = Field(
        None, description="The address of a dask scheduler whose workers parse and fit."
    )
    targets: tuple[RateTarget, ...] = Field((), description="Failure rates to warn above.")

    @field_validator("schedule")
    @classmethod
    def _check_cron(cls, line: str) -> str:
        import dagster

        try:
            dagster.ScheduleDefinition(name="check", cron_schedule=line, job_name="check")
        except dagster.DagsterInvalidDefinitionError:
            raise SettingError(
                f"'{line}' is not a cron line",
                'Give minute, hour, day, month and weekday, such as "0 5 * * *" for 05:00 daily.',
            ) from None
        return line
