"""A small simulated log whose service figures can be worked out by hand."""

from dataclasses import replace
from datetime import datetime, timedelta

from railrel.project.settings import load_project
from tests.pipeline_runs import build_tables

# 2021 and 2022 have 365 days each, so a count over the log is twice a count per year.
SETTINGS = """\
sources: log.csv
observation: {from: 2021-01-01, through: 2022-12-31}
subsystems:
  trains: {fleet_size: 10, time_unit: kilometres, usage_per_day: 500}
analysis:
  groups:
    - {subsystem: trains, model: hpp}
    - {subsystem: trains, component: doors, model: hpp}
    - {subsystem: trains, component: brakes, model: hpp}
    - {subsystem: track, model: hpp}
    - {subsystem: signals, model: hpp}
"""

# Subsystem, component, cause, and the delays of its failures in 2021 and in 2022.
MODES = [
    ("trains", "doors", "jammed", [2] * 8, [2] * 8 + [0] * 8),
    ("trains", "doors", "weather", [6, ""], [6, ""]),
    ("trains", "brakes", "", [10, 10], []),
    ("track", "", "weather", [120], [240]),
    ("signals", "", "lamp's out", [""], ["", ""]),
]


def run_project(folder, settings, *tables):
    lines = ["failed_at,subsystem,component,cause,asset,delay_minutes"]
    for subsystem, component, cause, *years in MODES:
        for year, delays in enumerate(years, start=2021):
            for delay in delays:
                moment = datetime(year, 1, 1) + timedelta(hours=len(lines) * 200)
                asset = f"T{len(lines) % 4}" if subsystem == "trains" else ""
                lines.append(f"{moment},{subsystem},{component},{cause},{asset},{delay}")
    (folder / "log.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    (folder / "project.yaml").write_text(SETTINGS + settings, encoding="utf-8")
    return build_tables(folder, *tables)


def with_settings(run, settings):
    """The same log and fits, for a stage to be built again under other settings."""
    (run.project.folder / "project.yaml").write_text(SETTINGS + settings, encoding="utf-8")
    return replace(run, project=load_project(run.project.folder), notes=[])


def rows_by(run, key, sql):
    return {row[key]: row for row in run.warehouse.query(sql).to_dicts()}


def notes_of(run):
    return " ".join(note["message"] for note in run.notes)
