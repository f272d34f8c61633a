"""Exposure and ages against a count of every hour, for each mix of clock, fleet and downtime."""

from itertools import product

import numpy as np
import pytest

from tests.records.fleets import COMPONENTS, project_of, random_fleet
from tests.records.projects import all_histories, rows, run_project

KINDS = [
    (clock, is_registered, excludes_downtime)
    for clock, is_registered, excludes_downtime in product(
        ("calendar", "usage", "meter"), (False, True), (False, True)
    )
    if not (clock == "meter" and excludes_downtime)
]
FLEETS = [random_fleet(f"s{seed:02}", *kind, seed) for seed, kind in enumerate(KINDS * 2)]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    files, settings = project_of(FLEETS)
    return run_project(tmp_path_factory.mktemp("fleets"), files, **settings)


def test_exposure_and_failures_of_every_group(run):
    found = {
        (subsystem, component): totals
        for subsystem, component, *totals in rows(
            run, "select subsystem, component, exposure, failures from groups"
        )
    }
    for fleet in FLEETS:
        exposure = fleet.exposure()
        for component in (None, *COMPONENTS):
            failures = [f for f in fleet.observed_failures() if component in (None, f.component)]
            expected = pytest.approx([exposure, len(failures)], rel=1e-12)
            assert found[fleet.name, component] == expected, fleet.name


def test_age_of_every_failure(run):
    found = dict(rows(run, "select asset, list(age order by age) from failures group by asset"))
    for fleet in FLEETS:
        for asset in fleet.service:
            # A failure before the clock has run at all is moved by half a minute of use.
            slack = max(fleet.usage[asset]) / 60 if fleet.excludes_downtime else 1e-9
            ages = [age for age in found.get(asset, []) if age is not None]
            assert ages == pytest.approx(fleet.ages(asset), abs=slack), asset


def test_times_between_failures_add_up_to_the_exposure(run):
    for exposure, total, closed, assigned in rows(
        run,
        "select exposure, sum(duration * unit_count), count(*) filter (not is_censored), "
        "failures - unassigned_failures from groups join times_between_failures as gaps "
        "on groups.subsystem = gaps.subsystem and groups.component is not distinct from "
        "gaps.component group by groups.group_id, exposure, failures, unassigned_failures",
    ):
        assert (total, closed) == (pytest.approx(exposure, rel=1e-12), assigned)


def test_histories_are_sorted_and_hold_every_failure_inside_its_window(run):
    histories = all_histories(run)
    window, age = histories.failure_window, histories.failure_age
    assert np.all((histories.window_start[window] < age) & (age <= histories.window_end[window]))
    assert np.array_equal(np.lexsort((age, window)), np.arange(len(age)))
    order = np.lexsort((histories.window_start, histories.window_asset, histories.window_group))
    assert np.array_equal(order, np.arange(len(order)))
    assert set(np.diff(histories.window_asset, prepend=0)) == {0, 1}
    groups = np.concatenate([histories.window_group[window], histories.unassigned_group])
    assert np.bincount(groups).tolist() == [n for (n,) in rows(run, "select failures from groups")]
