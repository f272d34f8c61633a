"""The period, the fleet and the warnings beside a system's figure, on a simulated log."""

import numpy as np
import pytest
from pytest import approx

from railrel.cli.summary import _with_bounds
from railrel.steps.systems import risk
from tests.systems.models import build_systems

START, DAYS = np.datetime64("2023-01-01T00:00"), 731
GROWN_FOR, SILENT_FOR = 61, 58
SETTINGS = """
sources: log.csv
asset_register: fleet.csv
observation: {from: 2023-01-01, through: 2024-12-31}
system_analysis: {uncertainty_draws: 100}
systems:
  - {name: grown, mission_time: 24, top: a, blocks: {a: {fitted: grown, copies: all}}}
  - {name: quiet, mission_time: 24, top: a, blocks: {a: {fitted: quiet}}}
  - {name: late, mission_time: 24, top: a, blocks: {a: {fitted: late}}}
  - name: pair
    mission_time: 24
    diagram: {top: {parallel: [a, b]}}
    blocks: {a: {fitted: pair}, b: {fitted: pair}}
  - {name: each, mission_time: 24, top: [a, b], blocks: {a: {fitted: pair}, b: {fitted: pair}}}
"""
COUPLED = """
  - name: NAME
    mission_time: 24
    top: b
    blocks: {a: {rate: 0.01}, b: {fitted: pair, copies: 1}}
    dependence: {c: {hazard_coupling: [{from: a, to: b, beta: BETA}]}}
    severities: {lost: 1, kept: 0}
    event_trees:
      tree:
        frequency: 1
        tree: {question: b fails, when: b, yes: lost, no: kept}
"""


def stamp(day):
    return START + np.timedelta64(int(day * 1440), "m")


@pytest.fixture(scope="module")
def failures():
    """In days, by subsystem, asset and first day in service."""
    random = np.random.default_rng(1)
    fleets = {
        "grown": ([0] * 2 + [DAYS - GROWN_FOR] * 10, DAYS, 0.1),
        "quiet": ([0], DAYS - SILENT_FOR, 2),
        "late": ([DAYS - 56], DAYS, 1),
        "pair": ([0, 0], DAYS, 0.1),
    }
    return {
        (name, f"{name} {n}", first): random.uniform(first, end, int(rate * (end - first)))
        for name, (firsts, end, rate) in fleets.items()
        for n, first in enumerate(firsts)
    }


@pytest.fixture(scope="module")
def run(tmp_path_factory, failures):
    log, fleet = ["failed_at,subsystem,asset"], ["asset,subsystem,in_service_at"]
    for (subsystem, asset, first), days in failures.items():
        log += [f"{stamp(day)},{subsystem},{asset}" for day in days]
        fleet.append(f"{asset},{subsystem},{stamp(first)}")
    settings = [SETTINGS] + [
        COUPLED.replace("NAME", name).replace("BETA", beta)
        for name, beta in (("strong", "0.3"), ("faint", "0.001"))
    ]
    folder = tmp_path_factory.mktemp("said")
    for name, lines in {"log.csv": log, "fleet.csv": fleet, "project.yaml": settings}.items():
        (folder / name).write_text("\n".join(lines))
    run = build_systems(folder)
    risk.build(run)
    return run


def top(run, system):
    sql = "from system_reliability where system = $system and is_top and is_stated_time"
    return run.warehouse.query(sql, system=system).row(0, named=True)


def levels(run, *words):
    return [note["level"] for note in run.notes if all(word in note["message"] for word in words)]


def test_a_grown_fleet_is_replayed_only_since_it_has_its_size(run, failures):
    days = np.concatenate([days for key, days in failures.items() if key[0] == "grown"])
    ahead = days[:, None] - np.linspace(DAYS - GROWN_FOR, DAYS - 1, 5000)
    free = ~((ahead > 0) & (ahead < 1)).any(axis=0)
    assert top(run, "grown")["observed_reliability"] == approx(free.mean(), abs=0.003)
    assert top(run, "grown")["observed_basis"] == "in the log's last 61 days"


def test_a_short_observation_is_not_called_a_year(run):
    assert top(run, "late")["observed_basis"] == "in the log's last 56 days"


def test_a_quiet_end_is_not_counted_as_free_of_failure(run):
    assert levels(run, "far fewer failures than before for quiet") == ["warning"]
    assert top(run, "quiet")["observed_reliability"] is None


def test_blocks_that_make_up_their_fleet_under_one_top_are_all_of_it(run):
    assert top(run, "pair")["scope"] == "all 2 assets"
    assert levels(run, "pair:", "`copies: all`") == []
    assert top(run, "each")["scope"] == "one of 2 assets"
    assert levels(run, "each: Without `copies`, one asset") == ["warning"]


def test_counting_twice_is_a_warning_in_systems_and_event_trees_where_it_matters(run):
    assert levels(run, "strong", "twice", "Remove the coupling") == ["warning"] * 2
    assert levels(run, "faint", "twice") == ["assumption"] * 2


def test_a_figure_and_its_bounds_have_one_notation():
    small = _with_bounds(2.4656e-5, "chance", 1.8283e-5, 0.00097409)
    assert small == "2.4656e-05 chance (1.8283e-05 to 9.7409e-04)"
    assert _with_bounds(0.5483, "chance", 0.5, 0.6) == "0.5483 chance (0.5 to 0.6)"
