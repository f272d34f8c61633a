"""Stretches without records: found when an export is missing, and seldom by chance."""

from datetime import date, timedelta

import numpy as np
import pytest

from benchmarks.silences import WHOLE_LOGS, false_alarms, found_share
from railrel.steps.observations.exposure.silences import find_silences
from tests.records.projects import note, run_project


@pytest.mark.parametrize("kind", WHOLE_LOGS)
def test_a_whole_log_seldom_looks_silent(kind):
    assert false_alarms(kind, logs=500) <= 5


@pytest.mark.parametrize(("active_share", "missing_days"), [(1, 7), (0.7, 31)])
def test_a_missing_stretch_of_a_busy_log_is_found_every_time(active_share, missing_days):
    assert found_share(active_share, missing_days, logs=50) == 1


@pytest.mark.parametrize("stray", ["1970-01-01", "2014-01-03", "2025-01-03"])
def test_one_mistyped_year_is_found_in_a_log_of_five_rows(stray):
    logged = np.array([stray, "2024-01-01", "2024-01-05", "2024-01-07", "2024-01-10"], "M8[D]")
    days = np.arange(logged.min(), logged.max() + 1)
    assert len(find_silences(days, np.isin(days, logged))) == 1


def test_the_warning_names_the_stretch_unless_it_is_a_declared_gap(tmp_path):
    days = [date(2024, 1, 1) + timedelta(number) for number in range(213)]
    kept = {"doors": (1, 3, 5, 7), "brakes": (1, 3, 5, 6, 7)}
    lines = [f"{day},{name}" for name in kept for day in days if day.month in kept[name]]
    gaps = {"from": "2024-02-01", "through": "2024-02-29"}
    run = run_project(
        tmp_path, "\n".join(["failed_at,subsystem", *lines]), observation={"gaps": gaps}
    )
    assert (
        ": 2024-04-01 through 2024-04-30 (30 days), "
        "2024-06-01 through 2024-06-30 (30 days) [doors]."
    ) in note(run, "silent_stretch")
