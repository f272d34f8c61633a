"""A plan for every subsystem, from its own settings, the project's and its records."""

import polars as pl

from railrel.errors import InputError, valid_choices
from railrel.project.records import Observation
from railrel.stages.records.logs import Log, find_logs, whole_dated_log
from railrel.stages.records.plan import Plan, given_settings
from railrel.stages.records.plan_mistakes import (
    FOR_ANY_LAYOUT,
    refuse_dated_settings,
    refuse_idle_settings,
    refuse_impossible_plan,
)
from railrel.stages.records.plan_tables import write_plans
from railrel.stages.records.register import load_register
from railrel.stages.records.spellings import Spellings
from railrel.stages.records.units import choose_time_unit, logged_units, shared_unit_of_use
from railrel.stages.stage import Run

# Setting one of the first for a subsystem ends what it inherits of the second.
_ALTERNATIVES = (
    ({"time_unit", "usage_per_day", "meter_readings"}, {"usage_per_day", "meter_readings"}),
    ({"fleet_size", "as_one_system"}, {"fleet_size", "as_one_system"}),
)


def plan_subsystems(run: Run) -> list[Plan]:
    """Also writes `subsystem_plans`, `observed_periods` and `registered_assets`."""
    logs = find_logs(run)
    mapped = run.warehouse.query("select distinct subsystem from mapped_groups")["subsystem"]
    names = Spellings([*logs, *mapped])
    dated = [subsystem for subsystem, log in logs.items() if log.layout == "dated_log"]
    register = load_register(run, dated, names)
    keys = _setting_keys(run, names)
    plans = []
    # Without an accepted row, a check says so better than any setting's mistake would.
    if logs:
        logs |= _subsystems_without_records(run, set(logs), set(mapped), register, keys)
        register = _without_foreign_usage(run, register, keys)
        with_usage = set(register.drop_nulls("usage_per_day")["subsystem"])
        units = logged_units(run)
        plans = [
            _plan(run, name, log, keys.get(name), name in with_usage, units.get(name))
            for name, log in sorted(logs.items())
        ]
        refuse_idle_settings(run, plans, register)
    write_plans(run, plans, register)
    return plans


def _setting_keys(run: Run, names: Spellings) -> dict[str, str]:
    keys: dict[str, str] = {}
    for key in run.project.settings.subsystems:
        if keys.setdefault(names.of(key), key) != key:
            raise InputError(
                run.project.place("subsystems", key),
                f"'{key}' and '{keys[names.of(key)]}' are one subsystem",
                "Put their settings together.",
            )
    return keys


def _subsystems_without_records(
    run: Run, logged: set[str], mapped: set[str], register: pl.DataFrame, keys: dict[str, str]
) -> dict[str, Log]:
    """Those that never failed and whose assets are known. They have exposure all the same."""
    settings = run.project.settings
    log = whole_dated_log(run)
    has_assets = run.warehouse.value("select true from records where has_asset_column limit 1")
    counted = {
        name
        for name, key in keys.items()
        if settings.subsystems[key].fleet_size or settings.subsystems[key].as_one_system
    }
    if not has_assets or settings.observation.fleet_size or settings.observation.as_one_system:
        counted |= mapped
    idle = (counted | set(register["subsystem"])) - logged if log.first_midnight else set()
    choices = sorted(logged | mapped)
    for name, key in keys.items():
        if name not in logged | mapped | idle:
            raise InputError(
                run.project.place("subsystems", key),
                f"no accepted row has the subsystem '{key}'",
                f"{valid_choices(key, choices)} For one that never failed, give its `fleet_size`.",
            )
    for name in sorted(idle - mapped):
        run.note(
            "warning",
            "no_records",
            f"No accepted row has the subsystem '{name}', so it is taken never to have failed. "
            f"If the log calls it otherwise, correct the name. {valid_choices(name, choices)}",
            name,
        )
    return dict.fromkeys(idle, log)


def _without_foreign_usage(run: Run, register: pl.DataFrame, keys: dict[str, str]) -> pl.DataFrame:
    """A row for all subsystems gives usage in one unit: kilometres are no door cycles."""
    settings = run.project.settings
    shared = shared_unit_of_use(settings)
    foreign = [
        name
        for name, key in keys.items()
        if settings.subsystems[key].time_unit not in (None, shared)
    ]
    is_foreign = pl.col("is_shared") & pl.col("subsystem").is_in(foreign)
    return register.with_columns(usage_per_day=pl.when(~is_foreign).then("usage_per_day"))


def _plan(
    run: Run, subsystem: str, log: Log, key: str | None, has_usage: bool, logged_unit: str | None
) -> Plan:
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
    plan = Plan(subsystem, log, observation, time_unit, has_usage, key)
    refuse_impossible_plan(run, plan)
    return plan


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
