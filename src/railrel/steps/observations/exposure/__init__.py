"""How long each asset was observed, and at which age each failure fell."""

from railrel.steps.observations.exposure.checks import CHECKS, refuse_impossible_fleets
from railrel.steps.observations.exposure.meters import build_meter_series
from railrel.steps.observations.exposure.notes import note_exposure
from railrel.steps.observations.exposure.readings import list_readings
from railrel.steps.observations.subsystems.finding import find_setups
from railrel.steps.stage import Run, Stage

# Planning the real queries takes longer than all the work on a small log.
_NO_UNEVEN_CLOCKS = """
    create or replace temporary table meter_spans (subsystem varchar, has_every_meter boolean);
    create or replace temporary table clock_points
        (subsystem varchar, unit varchar, instant double, age double, units_per_hour double);
    create or replace temporary table clock_ages
        (subsystem varchar, unit varchar, instant double, age double)
"""


def _build(run: Run) -> None:
    warehouse = run.warehouse
    setups = run.once(find_setups)
    warehouse.build_temporary("logged_assets")
    list_readings(run, setups)
    warehouse.build_temporary("named_assets")
    warehouse.build_temporary("fleets")
    warehouse.build_temporary("service_windows")
    refuse_impossible_fleets(run, setups)
    warehouse.define_temporary("failure_records")
    _build_clocks(run)
    warehouse.build_temporary("aged_rows", is_needed=not all(setup.is_dated for setup in setups))
    warehouse.build_temporary("group_keys")
    for layout_windows in ("dated_group_windows", "age_log_windows", "life_table_windows"):
        warehouse.define_temporary(layout_windows)
    warehouse.build_temporary("numbered_windows")
    warehouse.build_temporary("group_sizes")
    warehouse.define_temporary("identified_windows")
    time_zone = run.project.settings.time_zone or "UTC"
    warehouse.build("observation_windows", time_zone=time_zone)
    warehouse.build("window_owners")
    warehouse.build("window_paces")
    _build_failures(run)
    for table in ("exposure", "groups", "window_failures", "times_between_failures"):
        warehouse.build(table)
    warehouse.build("monthly_exposure", time_zone=time_zone)
    note_exposure(run, setups)


def _build_failures(run: Run) -> None:
    """With the joins as written. DuckDB underrates the records, and would hold them in memory."""
    run.warehouse.execute("set disabled_optimizers = 'join_order, build_side_probe_side'")
    try:
        run.warehouse.build("failures")
    finally:
        run.warehouse.execute("reset disabled_optimizers")


def _build_clocks(run: Run) -> None:
    """Age is piecewise linear in time if it follows a meter or stops for downtime, else linear."""
    warehouse = run.warehouse
    setups = run.once(find_setups)
    if any(setup.clock == "meter" or setup.observation.exclude_downtime for setup in setups):
        build_meter_series(run, setups)
        warehouse.define_temporary("downtime_clock_points")
        warehouse.define_temporary("meter_clock_points")
        warehouse.build_temporary("clock_points")
        warehouse.build_temporary("clock_ages")
    else:
        warehouse.execute(_NO_UNEVEN_CLOCKS)
    warehouse.build_temporary("dated_windows")
    warehouse.build_temporary("subsystem_clocks")


# The verdicts that row_outcomes counts decide which records are used.
_JUDGED = ("records", "source_files", "row_outcomes")

STAGE = Stage(
    "exposure",
    "exposure",
    {
        "observation_windows": _JUDGED,
        "window_owners": _JUDGED,
        "window_paces": ("observation_windows",),
        "exposure": ("observation_windows", "window_owners"),
        "failures": (*_JUDGED, "observation_windows"),
        "groups": (*_JUDGED, "observation_windows", "window_owners", "window_paces", "failures"),
        "window_failures": ("observation_windows", "window_owners", "failures"),
        "times_between_failures": ("exposure", "window_failures"),
        "monthly_exposure": ("observation_windows", "window_owners", "groups"),
    },
    _build,
    CHECKS,
)
