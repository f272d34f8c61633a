"""Which subsystems there are, by the records, the register and the settings, each with a plan."""

import polars as pl

from railrel.errors import InputError, valid_choices
from railrel.steps.observations.records.logs import Log, find_logs, whole_dated_log
from railrel.steps.observations.records.plan import Plan
from railrel.steps.observations.records.plan_inheritance import plan_of
from railrel.steps.observations.records.plan_mistakes import refuse_idle_settings
from railrel.steps.observations.records.plan_tables import write_plans
from railrel.steps.observations.records.register import load_register
from railrel.steps.observations.records.spellings import Spellings
from railrel.steps.observations.records.units import logged_units, shared_unit_of_use
from railrel.steps.stage import Run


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
            plan_of(run, name, log, keys.get(name), name in with_usage, units.get(name))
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
