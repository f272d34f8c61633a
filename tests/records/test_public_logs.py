"""The public logs, from their files to the figures counted apart from railrel."""

import math

import pytest

from tests.records.projects import group_totals, note, outcomes, rows, run_project
from tests.shared_data import DATA, needs_shared_data
from tests.toronto import toronto_run

pytestmark = needs_shared_data

# Failures, delay minutes, Laplace statistic and power-law shape, computed apart from railrel.
TORONTO = {
    "brakes": (785, 2993, -16.1722, 0.62041),
    "doors": (1555, 7978, -3.7755, 0.87448),
    "axle counters": (288, 1329, 15.8488, 3.16677),
    "track circuits": (386, 1620, -3.0649, 0.83657),
    "rail": (342, 3883, 18.3289, 2.72693),
}


def test_the_dutch_year_that_is_given_twice_counts_once(tmp_path):
    run = run_project(tmp_path, {}, sources=str(DATA / "logs" / "dutch-railways"))
    years = "select count(*) from failures group by year(failed_at) order by min(failed_at)"
    assert rows(run, years) == [(5499,), (5168,), (5964,)]
    # A spreadsheet cut 898 rows of the workbook off; the CSV of that year has them whole.
    assert outcomes(run) == {"failure": 16631, "same_record_id": 5066, "failed_at_required": 898}
    assert "For 898 of them" in note(run, "no_bad_rows")
    assert ": 2023-12-22 through 2023-12-31 (10 days)." in note(run, "silent_stretch")


def test_every_infrabel_row_is_a_failure_of_one_system_timed_to_the_day(tmp_path):
    run = run_project(tmp_path, {}, sources=str(DATA / "logs" / "infrabel"))
    assert outcomes(run) == {"failure": 738}
    assert rows(run, "select fleet_source, resolution from groups") == [("one_system", 24)]


@pytest.fixture(scope="module")
def toronto(tmp_path_factory):
    return toronto_run(tmp_path_factory)


def test_the_toronto_example_reads_every_row(toronto):
    read = [count for (count,) in rows(toronto, "select rows_read from ingest_log")]
    assert read == [20737, 19222, 14782, 16370, 19895, 22949, 26467, 14708]
    assert sum(outcomes(toronto).values()) == 155_130
    assert toronto.warehouse.row_count("quarantine") == 0
    totals = group_totals(toronto)
    subsystems = {name for name in totals if "/" not in name}
    assert subsystems == {"rolling stock", "signalling", "track", "power"}
    assert {exposure for _, exposure in totals.values()} == {66_456}


@pytest.mark.parametrize("component", TORONTO)
def test_the_toronto_figures_come_out(toronto, component):
    own = f"where component = '{component}'"
    failures, delay, laplace, shape = TORONTO[component]
    counted = rows(toronto, f"select count(*), sum(delay_minutes) from failures {own}")
    assert counted == [(failures, delay)]
    value = toronto.warehouse.value
    statistic = value(f"select statistic from trend_tests {own} and test = 'laplace'")
    assert statistic == pytest.approx(laplace, abs=5e-5)
    fitted = "model = 'power_law' and parameter = 'shape'"
    estimate = value(f"select estimate from model_parameters {own} and {fitted}")
    assert estimate == pytest.approx(shape, abs=5e-6)


def test_the_toronto_example_ends_in_a_reliability_with_an_assumed_beta(toronto):
    nodes = "select node, reliability_independent, reliability from system_reliability"
    found = {node: pair for node, *pair in rows(toronto, f"{nodes} where mission_time = 8")}
    independent, coupled = found.pop("network")
    assert independent == pytest.approx(math.prod(alone for alone, _ in found.values()))
    assert coupled == pytest.approx(independent * found["power"][0] ** 0.1)
    assert 0 < coupled < independent < 1
    assert rows(toronto, "select beta, basis from system_dependence") == [(0.1, "assumed")]
