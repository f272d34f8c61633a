"""What stops and delays the trains: rankings, expected delay, punctuality and failure modes."""

import polars as pl

from railrel.planning.clusters import upper_cluster_start
from railrel.planning.problem import HOURS_PER_YEAR
from railrel.steps.stage import Run, Stage
from railrel.warehouse.database import Warehouse, read_sql
from railrel.wording import some_of

_TOPIC = "service"


def _build(run: Run) -> None:
    warehouse, settings = run.warehouse, run.project.settings.service
    hours = settings.operating_hours_per_year
    warehouse.build_temporary("service_periods", period_days=settings.period_days)
    warehouse.build_temporary("failure_totals")
    warehouse.build_temporary("service_items")
    warehouse.write_temporary("cluster_splits", _cluster_splits(warehouse))
    warehouse.build("service_ranking")
    is_current = run.project.settings.rate_basis == "current"
    warehouse.build(
        "service_reliability",
        hours_per_year=HOURS_PER_YEAR,
        operating_hours=hours,
        is_current=is_current,
    )
    warehouse.build("service_summary", operating_hours=hours)
    warehouse.build("failure_modes", is_current=is_current)
    _note_delays(run)
    _note_punctuality(run)
    _note_short_logs(run)
    _note_unequal_periods(run)
    _note_unexpected_delays(run)


def _cluster_splits(warehouse: Warehouse) -> pl.DataFrame:
    items = warehouse.query(
        "select level, failures::double as failures, delay_per_failure_minutes as delay "
        "from service_items where level = 'subsystem' or coalesce(cause, component) is not null"
    )
    splits = [
        (
            level,
            upper_cluster_start(own["failures"]),
            upper_cluster_start(own["delay"].drop_nulls()),
        )
        for (level,), own in items.group_by("level")
    ]
    schema = {"level": pl.String, "frequent_from": pl.Float64, "severe_from": pl.Float64}
    return pl.DataFrame(splits, schema=schema, orient="row")


def _note_delays(run: Run) -> None:
    subsystems = run.warehouse.query("from service_reliability where component is null")
    failures, recorded = subsystems.select("failures", "failures_with_delay").sum().row(0)
    if not recorded:
        return
    if recorded < failures:
        run.note(
            "assumption",
            _TOPIC,
            f"{failures - recorded:,} of {failures:,} failures have no recorded delay. Each counts "
            "as a stop, with the mean delay of its subsystem, component or cause where that is "
            "known. If an empty cell means no delay, write 0 in it.",
        )
    counted = subsystems["expected_delay_minutes_per_year"].is_not_null()
    if counted.any():
        run.note(
            "assumption",
            _TOPIC,
            "Expected delay per year holds the failure rate, the assets in service and "
            "the mean delay per failure at their values when observation ended.",
        )
    left_out = subsystems.filter(~counted, pl.col("failures") > 0)["subsystem"].to_list()
    if left_out:
        run.note(
            "warning",
            _TOPIC,
            f"The total expected delay and the punctuality leave out {some_of(left_out)}. "
            "The column reason of service_reliability says what is missing.",
        )


def _note_punctuality(run: Run) -> None:
    summary = run.warehouse.query("from service_summary").row(0, named=True)
    hours, minutes = summary["operating_hours_per_year"], summary["expected_delay_minutes_per_year"]
    if hours is None or summary["punctuality"] is not None:
        return
    if minutes is None:
        cause = "no subsystem has an expected delay. Map a column to delay_minutes."
    else:
        cause = (
            f"the expected delay, {minutes / 60:,.0f} hours a year, exceeds the {hours:,.0f} of "
            "service.operating_hours_per_year. Give the hours run by all trains together."
        )
    run.note("warning", _TOPIC, f"There is no punctuality, as {cause}")


def _note_short_logs(run: Run) -> None:
    days = run.project.settings.service.period_days
    if days is None:
        return
    short = run.warehouse.query(
        "select subsystem from groups anti join service_periods using (subsystem) "
        "where component is null and observed_to is not null order by subsystem"
    )["subsystem"].to_list()
    if short:
        run.note(
            "warning",
            _TOPIC,
            f"The log of {some_of(short)} is shorter than two periods of {days} days, so no change "
            "is given. Lower service.period_days.",
        )


def _note_unequal_periods(run: Run) -> None:
    unequal = run.warehouse.query(read_sql("unequal_periods"))["subsystem"].to_list()
    if unequal:
        run.note(
            "warning",
            _TOPIC,
            f"For {some_of(unequal)}, the asset time observed differs by more than a tenth between "
            "the two periods that service_ranking compares. Its changes are in counts: judge the "
            "equipment by the trend tests.",
        )


def _note_unexpected_delays(run: Run) -> None:
    cases = [
        f"{subsystem} ({seen:,.0f} minutes in {days} days, where {expected:,.0f} are expected)"
        for subsystem, days, seen, expected in run.warehouse.query(
            read_sql("unexpected_delays")
        ).iter_rows()
    ]
    if cases:
        run.note(
            "warning",
            _TOPIC,
            f"The latest delay is far from the expected delay for {some_of(cases)}. The expected "
            "delay rests on the whole log's delay per failure: if that has changed, start the "
            "observation later.",
        )


STAGE = Stage(
    "service",
    "planning",
    {
        "service_ranking": ("failures", "groups", "observation_windows"),
        "service_reliability": ("failures", "groups", "reliability_parameters"),
        "service_summary": ("service_reliability",),
        "failure_modes": ("failures", "groups", "reliability_parameters", "service_reliability"),
    },
    _build,
)
