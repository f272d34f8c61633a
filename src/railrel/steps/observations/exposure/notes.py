"""The assumptions behind each denominator, and warnings where it may be wrong."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from railrel.steps.observations.exposure.silences import note_silences
from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.stage import NoteLevel, Run
from railrel.warehouse.database import read_sql
from railrel.wording import counted, some_of

# Per topic: its level, the subsystems that it concerns, and the message about them.
_Notes = dict[str, tuple[NoteLevel, str, str]]

_NOTES: _Notes = {
    "fleet_unknown": (
        "warning",
        "select subsystem from fleets where fleet_source = 'log' and layout = 'dated_log'",
        "MTBF covers only the assets that appear in the log with a failure of the subsystem or "
        "have meter readings, each taken to be in service throughout: {}. Other assets that never "
        "failed are missing, which makes it too low. Give an `asset_register`, or a `fleet_size` "
        "under `observation`.",
    ),
    "one_system": (
        "assumption",
        "select subsystem from fleets where fleet_source = 'one_system'",
        "Taken as one repairable system, so that MTBF is the time between failures anywhere in "
        "it: {}.",
    ),
    "entry_dates_missing": (
        "assumption",
        "select distinct subsystem from registered_assets inner join fleets using (subsystem) "
        "where not has_every_entry and in_service_instant is not null",
        "Some assets have no in-service date, so ages count from the start of observation, and a "
        "trend is one over time rather than with age: {}.",
    ),
    "unknown_assets": (
        "assumption",
        "select subsystem || ' (' || unassigned_failures || ' of ' || failures || ')' as subsystem "
        "from groups where component is null and unassigned_failures > 0",
        "Failures whose asset is unknown count for their subsystem and add no exposure: {}.",
    ),
    "no_exposure": (
        "warning",
        "select subsystem from groups where component is null and exposure = 0",
        "No asset was observed for any time, so there is no MTBF: {}. Check the in-service dates, "
        "usage or ages against the window.",
    ),
    "separate_assets": (
        "warning",
        read_sql("components_on_separate_assets"),
        "Each component is taken to be part of every asset of its subsystem, yet no asset fails "
        "in two components: {}. If the components are different kinds of asset, their MTBF is too "
        "high: make them subsystems, or give the `asset_register` a `component` column.",
    ),
}
_DOWNTIME_NOTES: _Notes = {
    "downtime_excluded": (
        "assumption",
        "select subsystem from fleets where exclude_downtime",
        "An asset's downtime is left out of its age and exposure: {}.",
    ),
    "downtime_unknown": (
        "warning",
        "select subsystem || ' (' || count(*) || ')' as subsystem from failures "
        "semi join (from fleets where exclude_downtime) using (subsystem) "
        "where downtime_hours is null or window_id is null group by failures.subsystem",
        "Failures without a downtime or a known asset stop no clock, so the exposure is somewhat "
        "too high: {}. Give `downtime` or `restored_at`, and the asset.",
    ),
    "failed_while_down": (
        "warning",
        read_sql("failures_while_down"),
        "Failures are reported while their asset is already down and its clock stands: {}. They "
        "count, which makes the MTBF too low if they are repeats or the asset ran on. Set "
        "`merge_within_minutes`, or remove `exclude_downtime`.",
    ),
}
_AGE_LOG_NOTES: _Notes = {
    "failure_truncated": (
        "assumption",
        "select subsystem || ' (' || count(*) || ')' as subsystem from observation_windows "
        "where component is null and ends_at_failure and subsystem_window_id is not null "
        "group by observation_windows.subsystem",
        "Assets with no later row of event 0 are taken to be observed only until their last "
        "failure: {}. If they ran on, add those rows, or the MTBF is too low.",
    ),
    "several_ends": (
        "warning",
        "select distinct asset as subsystem from aged_rows where layout = 'age_log' "
        "and not is_failure group by aged_rows.subsystem, component, asset, entry_age "
        "having min(age) < max(age)",
        "These assets have ends of observation at more than one age, and the latest is used: {}. "
        "If event 0 marks something else, such as an inspection, exclude those rows.",
    ),
}


def note_exposure(run: Run, setups: list[SubsystemSetup]) -> None:
    _note_windows(run, setups)
    for topic, (level, sql, message) in _possible_notes(setups).items():
        names = run.warehouse.query(sql).to_series().sort()
        if len(names):
            run.note(level, topic, message.format(some_of(names)))
    if run.project.settings.asset_register:
        _note_unregistered_assets(run)
    note_silences(run, setups)


def _possible_notes(setups: Sequence[SubsystemSetup]) -> _Notes:
    has_downtime = any(setup.observation.exclude_downtime for setup in setups)
    has_ages = not all(setup.is_dated for setup in setups)
    return _NOTES | (_DOWNTIME_NOTES if has_downtime else {}) | (_AGE_LOG_NOTES if has_ages else {})


def _note_windows(run: Run, setups: Sequence[SubsystemSetup]) -> None:
    windows: dict[str, list[str]] = defaultdict(list)
    for setup in setups:
        if setup.start and setup.end:
            window = _describe_window(setup, setup.start, setup.end, run.project.cut_off)
            windows[window].append(setup.subsystem)
    for window, names in windows.items():
        who = "The log" if len(names) == len(setups) else f"The log of {some_of(names)}"
        run.note("assumption", "observation_window", f"{who} {window}")
    cut_off = run.project.cut_off
    if ended := {s.subsystem: s.end for s in setups if s.end and cut_off and s.end < cut_off}:
        last_day = max(ended.values()) - timedelta(microseconds=1)
        run.note(
            "warning",
            "log_ended",
            f"The log had ended by {last_day:%Y-%m-%d}, before {run.project.as_of}, so these "
            f"figures are those of its end: {some_of(ended)}. If it was kept for longer, add the "
            "exports or set `through` under `observation`.",
        )
    # Slack, for any time zone and for a window that runs through today.
    latest = run.started_at + timedelta(days=2)
    if late := [setup.subsystem for setup in setups if setup.end and setup.end > latest]:
        run.note(
            "warning",
            "future_window",
            f"Observation ends in the future, so time that has not passed counts as free of "
            f"failures: {some_of(late)}. Set `through` under `observation` to the export's date.",
        )


def _describe_window(
    setup: SubsystemSetup, start: datetime, end: datetime, cut_off: datetime | None
) -> str:
    observation = setup.observation
    start_basis = "as declared" if observation.from_ else "the midnight before its first record"
    end_basis = "as declared" if observation.through else "the midnight after its last record"
    if end == cut_off:
        end_basis = "the end of the day of --as-of"
    gaps = f", less {counted(len(observation.gaps), 'declared gap')}" if observation.gaps else ""
    remedy = " If it covers another period, set `from` and `through` under `observation`."
    return (
        f"is observed from {start:%Y-%m-%d %H:%M} ({start_basis}) to {end:%Y-%m-%d %H:%M} "
        f"({end_basis}){gaps}.{'' if observation.from_ and observation.through else remedy}"
    )


def _note_unregistered_assets(run: Run) -> None:
    assets = run.warehouse.query(
        "select asset, sum(reports)::bigint as reports from logged_assets "
        "semi join registered_periods as fleet using (subsystem) "
        "anti join registered_periods using (subsystem, asset) "
        "where asset is not null group by asset order by reports desc, asset"
    )
    if assets.height:
        run.note(
            "warning",
            "unregistered_assets",
            f"The register lacks {counted(assets.height, 'asset')} with "
            f"{counted(int(assets['reports'].sum()), 'failure')}: {some_of(assets['asset'])}. The "
            "failures count and the assets add no exposure, which is right for a mistyped id. If "
            "they are real assets, add them to the register.",
        )
