"""One subsystem's setup, from its own settings over the project's."""

from dataclasses import replace

from railrel.project.records import Observation
from railrel.steps.observations.subsystems.logs import Log
from railrel.steps.observations.subsystems.mistakes import (
    FOR_ANY_LAYOUT,
    refuse_dated_settings,
    refuse_impossible_setup,
)
from railrel.steps.observations.subsystems.setup import SubsystemSetup, given_settings
from railrel.steps.observations.subsystems.units import choose_time_unit
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql

# A subsystem that changes a setting of the first set does not inherit those of the second.
_ALTERNATIVES = (
    ({"time_unit", "usage_per_day", "meter_readings"}, {"usage_per_day", "meter_readings"}),
    ({"fleet_size", "as_one_system"}, {"fleet_size", "as_one_system"}),
)


def setup_of(
    run: Run, subsystem: str, log: Log, key: str | None, has_usage: bool, logged_unit: str | None
) -> SubsystemSetup:
    observation = _observation(run, subsystem, log, key)
    own = run.project.settings.subsystems.get(key or "", Observation())
    inherited_unit = run.project.settings.observation.time_unit
    time_unit = choose_time_unit(run, key or "", own.time_unit, logged_unit, inherited_unit)
    if not own.usage_per_day and time_unit != (observation.time_unit or time_unit):
        observation = observation.model_copy(update={"usage_per_day": None})
    if log.layout != "dated_log" and not (logged_unit or observation.time_unit):
        run.note(
            "assumption",
            "time_unit",
            "Ages whose column names no unit are taken to be in hours. If they are not, set "
            "`observation: {time_unit: ...}`.",
        )
    setup = _cut_window(run, SubsystemSetup(subsystem, log, observation, time_unit, has_usage, key))
    refuse_impossible_setup(run, setup)
    return setup


def _observation(run: Run, subsystem: str, log: Log, key: str | None) -> Observation:
    """The subsystem's own settings over the project's."""
    settings = run.project.settings
    own = given_settings(settings.subsystems[key]) if key else {}
    inherited = given_settings(settings.observation)
    changed = {name for name, value in own.items() if inherited.get(name) != value}
    ended = {name for ends, names in _ALTERNATIVES if changed & ends for name in names}
    if log.layout != "dated_log":
        refuse_dated_settings(run, own, ("subsystems", key or ""), f"'{subsystem}' has none")
        ended |= set(inherited) - FOR_ANY_LAYOUT
    # A missing export is missing for this subsystem too. Only `gaps: []` says that it is not.
    if own.get("gaps"):
        own["gaps"] = tuple(dict.fromkeys((*settings.observation.gaps, *own["gaps"])))
    kept = {name: value for name, value in inherited.items() if name not in ended}
    return Observation().model_copy(update=kept | own)


def _cut_window(run: Run, setup: SubsystemSetup) -> SubsystemSetup:
    """At the day of --as-of, unless the log had ended: unlogged time is not free of failures."""
    cut_off, observation = run.project.cut_off, setup.observation
    if not cut_off or not setup.end:
        return setup
    is_continued = not observation.through and any(
        source in setup.log.source_indices or subsystem == setup.subsystem
        for source, subsystem in run.once(_continued_logs)
    )
    if setup.end < cut_off and not is_continued:
        return setup
    gaps = tuple(gap for gap in observation.gaps if gap.start and gap.start < cut_off)
    cut = observation.model_copy(update={"through": str(run.project.as_of), "gaps": gaps})
    return replace(setup, observation=cut)


def _continued_logs(run: Run) -> list[tuple[int, str]]:
    return run.warehouse.query(read_sql("continued_logs")).rows()
