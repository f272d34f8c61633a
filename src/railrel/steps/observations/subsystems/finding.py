"""The subsystems that the records, the register and the settings name, each with its setup."""

import polars as pl

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.steps.observations.spellings import Spellings
from railrel.steps.observations.subsystems.inheritance import setup_of
from railrel.steps.observations.subsystems.logs import Log, find_logs, whole_dated_log
from railrel.steps.observations.subsystems.mistakes import refuse_unused_settings
from railrel.steps.observations.subsystems.register import load_register
from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.observations.subsystems.tables import write_setups
from railrel.steps.observations.subsystems.units import logged_units, shared_unit_of_use
from railrel.steps.stage import Run


def find_setups(run: Run) -> list[SubsystemSetup]:
    """Also writes `subsystem_setups`, `observed_periods` and `registered_assets`."""
    logs = find_logs(run)
    mapped = run.warehouse.query("select distinct subsystem from mapped_groups")["subsystem"]
    names = Spellings([*logs, *mapped])
    dated = [subsystem for subsystem, log in logs.items() if log.layout == "dated_log"]
    register = load_register(run, dated, names)
    keys = _setting_keys(run, names)
    setups = []
    # With no accepted row, the check failures_left gives a clearer error than these would.
    if logs:
        logs |= _subsystems_without_records(run, set(logs), set(mapped), register, keys)
        register = _without_usage_in_other_units(run, register, keys)
        with_usage = set(register.drop_nulls("usage_per_day")["subsystem"])
        units = logged_units(run)
        for name, log in sorted(logs.items()):
            with run.unless_yet_to_come(f"The subsystem '{name}'"):
                key, unit = keys.get(name), units.get(name)
                setups.append(setup_of(run, name, log, key, name in with_usage, unit))
        refuse_unused_settings(run, setups, register)
    write_setups(run, setups, register)
    return setups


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
    """Subsystems that never failed. They have exposure if their assets are known."""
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
    unfailed = (counted | set(register["subsystem"])) - logged if log.first_midnight else set()
    choices = sorted(logged | mapped)
    for name, key in keys.items():
        if name in logged | mapped | unfailed:
            continue
        with run.unless_yet_to_come("An entry under `subsystems`"):
            raise NotInLogError(
                run.project.place("subsystems", key),
                f"no accepted row has the subsystem '{key}'",
                f"{valid_choices(key, choices)} For one that never failed, give its `fleet_size`.",
            )
    for name in sorted(unfailed - mapped):
        run.note(
            "warning",
            "no_records",
            f"No accepted row has the subsystem '{name}', so it is taken never to have failed. "
            f"If the log calls it otherwise, correct the name. {valid_choices(name, choices)}",
            name,
        )
    return dict.fromkeys(unfailed, log)


def _without_usage_in_other_units(
    run: Run, register: pl.DataFrame, keys: dict[str, str]
) -> pl.DataFrame:
    """A register row for all subsystems gives usage only to those measured in its unit."""
    settings = run.project.settings
    shared = shared_unit_of_use(settings)
    in_other_unit = [
        name
        for name, key in keys.items()
        if settings.subsystems[key].time_unit not in (None, shared)
    ]
    is_in_other_unit = pl.col("is_shared") & pl.col("subsystem").is_in(in_other_unit)
    return register.with_columns(usage_per_day=pl.when(~is_in_other_unit).then("usage_per_day"))
