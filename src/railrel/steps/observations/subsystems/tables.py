"""The setups as the working tables that the SQL reads."""

from typing import Any

import polars as pl

from railrel.steps.observations.instants import to_instant
from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.observations.subsystems.units import shared_unit_of_use
from railrel.steps.stage import Run
from railrel.steps.time_units import CALENDAR_HOURS

_SETUP_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("subsystem", "layout", "time_unit", "clock"), pl.String),
    **dict.fromkeys(("observed_from", "observed_to"), pl.Datetime("us")),
    **dict.fromkeys(("start_instant", "end_instant"), pl.Float64),
    **dict.fromkeys(("units_per_hour", "merge_within_minutes"), pl.Float64),
    **dict.fromkeys(("is_window_declared", "as_one_system"), pl.Boolean),
    **dict.fromkeys(("exclude_downtime", "uses_logged_meter"), pl.Boolean),
    "fleet_size": pl.Int64,
}
_PERIOD_COLUMNS = {
    "subsystem": pl.String,
    **dict.fromkeys(("start_instant", "end_instant", "last_instant"), pl.Float64),
    "is_last": pl.Boolean,
}


def write_setups(run: Run, setups: list[SubsystemSetup], register: pl.DataFrame) -> None:
    fleets = [p.subsystem for p in setups if p.is_dated and not p.observation.as_one_system]
    rows = [_setup_row(run, setup) for setup in setups]
    periods = [row for setup in setups for row in _period_rows(run, setup)]
    warehouse = run.warehouse
    warehouse.write_temporary("subsystem_setups", pl.DataFrame(rows, _SETUP_COLUMNS))
    warehouse.write_temporary("observed_periods", pl.DataFrame(periods, _PERIOD_COLUMNS))
    warehouse.write_temporary(
        "registered_assets", register.filter(pl.col("subsystem").is_in(fleets))
    )


def _setup_row(run: Run, setup: SubsystemSetup) -> dict[str, Any]:
    settings, observation = run.project.settings, setup.observation
    usage, hours = observation.usage_per_day, CALENDAR_HOURS.get(setup.time_unit)
    # The log has one meter column, which cannot be in the units of every subsystem.
    is_in_log_unit = setup.time_unit == shared_unit_of_use(settings)
    return {
        "subsystem": setup.subsystem,
        "layout": setup.log.layout,
        "time_unit": setup.time_unit,
        "clock": setup.clock,
        "observed_from": setup.start,
        "observed_to": setup.end,
        "start_instant": setup.start and to_instant(setup.start, settings.time_zone),
        "end_instant": setup.end and to_instant(setup.end, settings.time_zone),
        "units_per_hour": usage / 24 if usage else hours and 1 / hours,
        "merge_within_minutes": observation.merge_within_minutes,
        "is_window_declared": setup.start and bool(observation.from_ and observation.through),
        "as_one_system": observation.as_one_system,
        # A meter stops by itself.
        "exclude_downtime": observation.exclude_downtime and setup.clock != "meter",
        "uses_logged_meter": setup.clock == "meter"
        and (is_in_log_unit or not observation.meter_readings),
        "fleet_size": observation.fleet_size,
    }


def _period_rows(run: Run, setup: SubsystemSetup) -> list[dict[str, Any]]:
    zone = run.project.settings.time_zone
    periods = setup.periods
    rows = []
    for start, end in periods:
        includes_end = end == setup.end and setup.observation.ends_at_a_time
        rows.append(
            {
                "subsystem": setup.subsystem,
                "start_instant": to_instant(start, zone),
                "end_instant": to_instant(end, zone),
                "last_instant": to_instant(end, zone) - (0 if includes_end else 1e-6),
                "is_last": end == periods[-1][1],
            }
        )
    return rows
