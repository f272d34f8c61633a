"""Stretches without records: found when an export is missing, and seldom by chance."""

from datetime import date, timedelta

import numpy as np
import pytest

from railrel.stages.exposure.silences import find_silences
from tests.records.projects import note, run_project

DAYS = np.arange(np.datetime64("2020-01-01"), np.datetime64("2024-01-01"))
CHANCES = {
    "busy": np.full(len(DAYS), 0.9),
    "sparse": np.full(len(DAYS), 0.03),
    "improving": np.geomspace(0.8, 0.02, len(DAYS)),
    "weekdays only": 0.7 * np.is_busday(DAYS),
}


@pytest.mark.parametrize("kind", CHANCES)
def test_a_whole_log_seldom_looks_silent(kind):
    logs = np.random.default_rng(1).random((200, len(DAYS))) < CHANCES[kind]
    assert sum(bool(find_silences(DAYS, log)) for log in logs) <= 2


def test_a_missing_month_of_a_busy_log_is_found_every_time():
    logs = np.random.default_rng(1).random((50, len(DAYS))) < 0.7
    logs[:, DAYS.astype("datetime64[M]") == np.datetime64("2021-03")] = False
    for log in logs:
        [silence] = find_silences(DAYS, log)
        assert silence.first_day <= date(2021, 3, 1) < date(2021, 3, 31) <= silence.last_day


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
