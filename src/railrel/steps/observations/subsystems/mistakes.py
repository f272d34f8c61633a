"""Settings under `observation` and `subsystems` that cannot hold, or would do nothing."""

from collections.abc import Iterable

import polars as pl

from railrel.errors import InputError, NotInLogError
from railrel.steps.observations.subsystems.setup import SubsystemSetup, given_settings
from railrel.steps.observations.subsystems.units import refuse_other_units
from railrel.steps.stage import Run
from railrel.steps.time_units import CALENDAR_HOURS

FOR_ANY_LAYOUT = {"time_unit", "usage_per_day"}


def refuse_dated_settings(run: Run, given: Iterable[str], keys: tuple[str, ...], lack: str) -> None:
    for name in sorted(name.rstrip("_") for name in set(given) - FOR_ANY_LAYOUT):
        raise InputError(
            run.project.place(*keys, name),
            f"`{name}` is for a dated log, and {lack}",
            "Remove it. An age log or life table says itself what was observed, by its rows with "
            "event 0 and its entry_age.",
        )


def refuse_unused_settings(run: Run, setups: list[SubsystemSetup], register: pl.DataFrame) -> None:
    settings = run.project.settings
    if setups and not any(setup.is_dated for setup in setups):
        lack = "the project has none"
        refuse_dated_settings(run, given_settings(settings.observation), ("observation",), lack)
        if settings.asset_register:
            refuse_dated_settings(run, ["asset_register"], (), lack)
    registered = set(register["subsystem"])
    for setup in setups:
        own = settings.subsystems.get(setup.key or "")
        if own and own.fleet_size and setup.subsystem in registered:
            raise InputError(
                setup.place(run, "fleet_size"),
                f"the asset register already lists the assets of '{setup.subsystem}'",
                "Remove `fleet_size`, or those rows of the register.",
            )
        if setup.clock == "usage" and setup.has_registered_usage:
            _refuse_impossible_usage(run, setup, register.filter(subsystem=setup.subsystem))


def _refuse_impossible_usage(run: Run, setup: SubsystemSetup, assets: pl.DataFrame) -> None:
    place = run.project.place("asset_register")
    refuse_other_units(
        place, assets["usage_per_day_heading"].drop_nulls().unique(), setup.time_unit
    )
    asset, usage = assets.top_k(1, by="usage_per_day").select("asset", "usage_per_day").row(0)
    if setup.time_unit == "operating_hours" and usage > 24:
        raise InputError(
            place,
            f"{asset} has a usage_per_day of {usage:g}, and a day no more than 24 hours",
            "Correct the register, or `time_unit`.",
        )


def refuse_impossible_setup(run: Run, setup: SubsystemSetup) -> None:
    observation = setup.observation
    for setting in ("usage_per_day", "meter_readings"):
        if getattr(observation, setting) and setup.time_unit in CALENDAR_HOURS:
            raise InputError(
                setup.place(run, setting),
                f"`{setting}` needs a unit of use, and '{setup.subsystem}' is in {setup.time_unit}",
                "Set `time_unit` to operating_hours, kilometres, miles or cycles.",
            )
    is_one_clock = setup.time_unit == "operating_hours" and not observation.as_one_system
    if is_one_clock and (observation.usage_per_day or 0) > 24:
        raise InputError(
            setup.place(run, "usage_per_day"),
            "a day has no more than 24 operating hours",
            "Give the hours of one asset, not of the fleet.",
        )
    if setup.is_dated and not setup.periods:
        setting = "gaps" if observation.gaps else "from_" if observation.from_ else "through"
        raise NotInLogError(
            setup.place(run, setting),
            f"no time is left in which '{setup.subsystem}' was observed",
            f"Correct the dates. Its log runs from {setup.log.first_midnight:%Y-%m-%d} to "
            f"{setup.log.last_midnight:%Y-%m-%d}.",
        )
