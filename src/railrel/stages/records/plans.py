"""Each subsystem's settings resolved: its window, its gaps and its clock."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

import polars as pl

from railrel.errors import InputError, valid_choices
from railrel.project.records import Observation, usual_unit_name
from railrel.stages.records.instants import to_instant
from railrel.stages.records.logs import Log, find_logs, whole_dated_log
from railrel.stages.records.register import load_register
from railrel.stages.records.spellings import Spellings
from railrel.stages.stage import Run

_CALENDAR_RATES = {"hours": 1.0, "days": 1 / 24}
_FOR_ANY_LAYOUT = {"time_unit", "usage_per_day"}
# Setting one of the first for a subsystem ends what it inherits of the second.
_ALTERNATIVES = (
    ({"time_unit", "usage_per_day", "meter_readings"}, {"usage_per_day", "meter_readings"}),
    ({"fleet_size", "as_one_system"}, {"fleet_size", "as_one_system"}),
)
_PLAN_COLUMNS = {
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


@dataclass(frozen=True)
class Plan:
    subsystem: str
    log: Log
    observation: Observation
    time_unit: str
    has_registered_usage: bool
    key: str | None
    """The subsystem's key under `subsystems`, as the user spelled it."""

    @property
    def is_dated(self) -> bool:
        return self.log.layout == "dated_log"

    @property
    def start(self) -> datetime | None:
        return self.observation.start or self.log.first_midnight

    @property
    def end(self) -> datetime | None:
        return self.observation.end or self.log.last_midnight

    @property
    def can_leave_out_records(self) -> bool:
        return bool(self.observation.from_ or self.observation.through or self.observation.gaps)

    @property
    def clock(self) -> Literal["calendar", "usage", "meter", "age"]:
        if not self.is_dated:
            return "age"
        if self.time_unit in _CALENDAR_RATES:
            return "calendar"
        has_rate = self.observation.usage_per_day or self.has_registered_usage
        return "usage" if has_rate and not self.observation.meter_readings else "meter"

    @property
    def periods(self) -> list[tuple[datetime, datetime]]:
        """The window without its gaps."""
        if not self.start or not self.end:
            return []
        periods, start = [], self.start
        gaps = sorted(
            (gap.start, gap.end) for gap in self.observation.gaps if gap.start and gap.end
        )
        for gap_start, gap_end in [*gaps, (self.end, self.end)]:
            if start < min(gap_start, self.end):
                periods.append((start, min(gap_start, self.end)))
            start = max(start, gap_end)
        return periods

    def place(self, run: Run, setting: str) -> str:
        """Where the setting stands, or would."""
        own = run.project.settings.subsystems.get(self.key or "")
        is_own = own and (setting in _given(own) or setting not in _given(self.observation))
        keys = ("subsystems", self.key or "") if is_own else ("observation",)
        return run.project.place(*keys, setting.rstrip("_"))


def plan_subsystems(run: Run) -> list[Plan]:
    """Also writes `subsystem_plans`, `observed_periods` and `registered_assets`."""
    logs = {subsystem: log for log in find_logs(run) for subsystem in log.subsystems}
    mapped = run.warehouse.query("select distinct subsystem from mapped_groups")["subsystem"]
    names = Spellings([*logs, *mapped])
    dated = [subsystem for subsystem, log in logs.items() if log.layout == "dated_log"]
    register = load_register(run, dated, names)
    keys = _setting_keys(run, names)
    plans = []
    # Without an accepted row, a check says so better than any setting's mistake would.
    if logs:
        logs |= _subsystems_without_records(run, set(logs), set(mapped), register, keys)
        with_usage = set(register.drop_nulls("usage_per_day")["subsystem"])
        plans = [
            _plan(run, subsystem, log, keys.get(subsystem), subsystem in with_usage)
            for subsystem, log in sorted(logs.items())
        ]
        _refuse_idle_settings(run, plans, register)
    _write_plans(run, plans, register)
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


def _given(observation: Observation) -> dict[str, Any]:
    return {name: getattr(observation, name) for name in observation.model_fields_set}


def _plan(run: Run, subsystem: str, log: Log, key: str | None, has_usage: bool) -> Plan:
    settings = run.project.settings
    own = _given(settings.subsystems[key]) if key else {}
    inherited = _given(settings.observation)
    changed = {name for name, value in own.items() if inherited.get(name) != value}
    ended = {name for ends, names in _ALTERNATIVES if changed & ends for name in names}
    if log.layout != "dated_log":
        _refuse_dated_settings(run, own, ("subsystems", key or ""), f"'{subsystem}' has none")
        ended |= set(inherited) - _FOR_ANY_LAYOUT
    kept = {name: value for name, value in inherited.items() if name not in ended}
    observation = Observation().model_copy(update=kept | own)
    logged_unit = _logged_unit(run, subsystem, log)
    # The age column's own name says more than a default for the whole project.
    time_unit = own.get("time_unit") or logged_unit or observation.time_unit or "hours"
    if "usage_per_day" not in own and time_unit != (observation.time_unit or time_unit):
        observation = observation.model_copy(update={"usage_per_day": None})
    if log.layout != "dated_log" and not (logged_unit or observation.time_unit):
        run.note(
            "assumption",
            "time_unit",
            "Ages whose column names no unit are taken to be in hours. If they are not, set "
            "`observation: {time_unit: ...}`.",
        )
    plan = Plan(subsystem, log, observation, time_unit, has_usage, key)
    _refuse_impossible_plan(run, plan)
    return plan


def _logged_unit(run: Run, subsystem: str, log: Log) -> str | None:
    if log.layout == "dated_log":
        return None
    files = run.warehouse.query(
        "select age_unit, min(source_file) as source_file from source_files "
        "where age_unit is not null and file_order in (select file_order from judged_records "
        "where subsystem = $subsystem and outcome = 'accepted') group by age_unit order by 2",
        subsystem=subsystem,
    )
    if files.height > 1:
        (unit, file), (other_unit, other_file) = files.head(2).iter_rows()
        raise InputError(
            other_file,
            f"gives the ages of '{subsystem}' in {other_unit}, and {file} in {unit}",
            "Convert one of them, or give each source its own `subsystem`.",
        )
    return usual_unit_name(files["age_unit"].first())


def _refuse_dated_settings(
    run: Run, given: dict[str, Any], keys: tuple[str, ...], lack: str
) -> None:
    for name in sorted(name.rstrip("_") for name in set(given) - _FOR_ANY_LAYOUT):
        raise InputError(
            run.project.place(*keys, name),
            f"`{name}` is for a dated log, and {lack}",
            "Remove it. An age log or life table says itself what was observed, by its rows with "
            "event 0 and its entry_age.",
        )


def _refuse_idle_settings(run: Run, plans: list[Plan], register: pl.DataFrame) -> None:
    settings = run.project.settings
    if not any(plan.is_dated for plan in plans):
        lack = "the project has none"
        _refuse_dated_settings(run, _given(settings.observation), ("observation",), lack)
        if settings.asset_register:
            _refuse_dated_settings(run, {"asset_register": True}, (), lack)
    registered = set(register["subsystem"])
    for plan in plans:
        own = settings.subsystems.get(plan.key or "")
        if own and own.fleet_size and plan.subsystem in registered:
            raise InputError(
                plan.place(run, "fleet_size"),
                f"the asset register already lists the assets of '{plan.subsystem}'",
                "Remove `fleet_size`, or those rows of the register.",
            )


def _refuse_impossible_plan(run: Run, plan: Plan) -> None:
    observation = plan.observation
    for setting in ("usage_per_day", "meter_readings"):
        if getattr(observation, setting) and plan.time_unit in _CALENDAR_RATES:
            raise InputError(
                plan.place(run, setting),
                f"`{setting}` needs a unit of use, and '{plan.subsystem}' is in {plan.time_unit}",
                "Set `time_unit` to operating_hours, kilometres, miles or cycles.",
            )
    if plan.time_unit == "operating_hours" and (observation.usage_per_day or 0) > 24:
        raise InputError(
            plan.place(run, "usage_per_day"),
            "a day has no more than 24 operating hours",
            "Give the hours of one asset, not of the fleet.",
        )
    if plan.is_dated and not plan.periods:
        setting = "gaps" if observation.gaps else "from_" if observation.from_ else "through"
        raise InputError(
            plan.place(run, setting),
            f"no time is left in which '{plan.subsystem}' was observed",
            f"Correct the dates. Its log runs from {plan.log.first_midnight:%Y-%m-%d} to "
            f"{plan.log.last_midnight:%Y-%m-%d}.",
        )


def _write_plans(run: Run, plans: list[Plan], register: pl.DataFrame) -> None:
    fleets = [p.subsystem for p in plans if p.is_dated and not p.observation.as_one_system]
    rows = [_plan_row(run, plan) for plan in plans]
    periods = [row for plan in plans for row in _period_rows(run, plan)]
    warehouse = run.warehouse
    warehouse.write_temporary("subsystem_plans", pl.DataFrame(rows, _PLAN_COLUMNS))
    warehouse.write_temporary("observed_periods", pl.DataFrame(periods, _PERIOD_COLUMNS))
    warehouse.write_temporary(
        "registered_assets", register.filter(pl.col("subsystem").is_in(fleets))
    )


def _plan_row(run: Run, plan: Plan) -> dict[str, Any]:
    settings, observation = run.project.settings, plan.observation
    usage = observation.usage_per_day
    # The log has one meter column, which cannot be in the units of every subsystem.
    is_in_log_unit = plan.time_unit == (settings.observation.time_unit or plan.time_unit)
    return {
        "subsystem": plan.subsystem,
        "layout": plan.log.layout,
        "time_unit": plan.time_unit,
        "clock": plan.clock,
        "observed_from": plan.start,
        "observed_to": plan.end,
        "start_instant": plan.start and to_instant(plan.start, settings.time_zone),
        "end_instant": plan.end and to_instant(plan.end, settings.time_zone),
        "units_per_hour": usage / 24 if usage else _CALENDAR_RATES.get(plan.time_unit),
        "merge_within_minutes": observation.merge_within_minutes,
        "is_window_declared": plan.start and bool(observation.from_ and observation.through),
        "as_one_system": observation.as_one_system,
        # A meter stops by itself.
        "exclude_downtime": observation.exclude_downtime and plan.clock != "meter",
        "uses_logged_meter": plan.clock == "meter"
        and (is_in_log_unit or not observation.meter_readings),
        "fleet_size": observation.fleet_size,
    }


def _period_rows(run: Run, plan: Plan) -> list[dict[str, Any]]:
    zone = run.project.settings.time_zone
    periods = plan.periods
    rows = []
    for start, end in periods:
        includes_end = end == plan.end and plan.observation.ends_at_a_time
        rows.append(
            {
                "subsystem": plan.subsystem,
                "start_instant": to_instant(start, zone),
                "end_instant": to_instant(end, zone),
                "last_instant": to_instant(end, zone) - (0 if includes_end else 1e-6),
                "is_last": end == periods[-1][1],
            }
        )
    return rows
