"""Systems on a simulated dated log: the rate now, and the missions that really were free."""

from datetime import datetime, timedelta
from itertools import product

import numpy as np
import pytest
from pytest import approx

from railrel.steps.systems.reliability.correlations import error_correlations
from railrel.steps.systems.reliability.models import load_system_models
from railrel.steps.systems.reliability.observed import observed_shares
from railrel.systems.results import replay
from tests.systems.models import build_systems

START, HOURS, YEAR = datetime(2021, 1, 1), 3 * 8760, 8760
MISSION = 48
FLEETS = {
    "doors": ["car 1", "car 2", "car 3"],
    "brakes": ["car 1", "car 2", "car 3"],
    "pumps": ["p1", "p2"],
    "points": ["w1", "w2", "w3"],
    "dated": ["d1"],
    "vague": ["v1", "v2"],
}
AWAY = range(HOURS - 5000, HOURS - 3000)
"""The hours in which the points w1 are out of service."""

NAMELESS = np.arange(HOURS - 2000, HOURS, 150)

SETTINGS = """
sources: log.csv
asset_register: fleet.csv
observation: {from: 2021-01-01, through: 2023-12-31}
system_analysis: {uncertainty_draws: 100}
common_cause: {cars: {assets_of: doors}}
systems:
  - name: s
    mission_time: [48, 10]
    top: [doors, door, point, train, apart, spare, either, daily, all vague, one vague, pair,
          twice, new, given, mixed, mended, mended spare, mended apart, mended beside]
    diagram:
      train: {series: [door, brake]}
      apart: {parallel: [point, pump]}
      either: {series: [{parallel: [doors, pumps]}, point]}
      twice: {series: [doors, door]}
      given: {series: [doors, fixed]}
      mixed: {series: [door, brake, pumps]}
      mended apart: {parallel: [{series: [mended, point]}, pump]}
      mended beside: {series: [mended, apart]}
    blocks:
      doors: {fitted: doors, copies: all}
      door: {fitted: doors, copies: 1}
      brake: {fitted: brakes, copies: 1}
      point: {fitted: points, copies: 1}
      pump: {fitted: pumps, copies: 1}
      pumps: {fitted: pumps, copies: all}
      spare: {fitted: doors, copies: all, needed: 2}
      daily: {fitted: dated}
      all vague: {fitted: vague, copies: all}
      one vague: {fitted: vague, copies: 1}
      pair: {fitted: doors, copies: 2, needed: 1}
      new: {fitted: doors, copies: 1, state: new}
      fixed: {rate: 0.001}
      mended: {fitted: doors, copies: all, mttr: 2}
      mended spare: {fitted: doors, copies: all, needed: 2, mttr: 2}
  - name: given pair
    top: two
    blocks: {two: {rate: 0.001, copies: 2, needed: 1}}
    dependence: {together: {beta_factor: two, beta: {from_log: cars}}}
"""


def stamp(hour):
    return f"{START + timedelta(hours=int(hour)):%Y-%m-%d %H:%M}"


@pytest.fixture(scope="module")
def failures():
    """Whole hours by subsystem and asset. They come in bursts, and thrice as often in 2023."""
    random, found = np.random.default_rng(1), {}
    for subsystem, assets in FLEETS.items():
        for asset in assets:
            first = np.append(random.integers(0, HOURS, 60), HOURS - random.integers(1, YEAR, 40))
            hours = np.unique(np.append(first, first[::3] + 30).clip(1, HOURS - 1))
            found[subsystem, asset] = np.setdiff1d(hours, AWAY if asset == "w1" else [])
    return found


def project(folder, failures, settings):
    log = ["failed_at,subsystem,asset", f"{stamp(HOURS - 77)},brakes,"]
    log += [f"{stamp(hour)},vague," for hour in NAMELESS]
    fleet = ["asset,subsystem,in_service_at,retired_at"]
    for (subsystem, asset), hours in failures.items():
        length = 10 if subsystem == "dated" else None
        log += dict.fromkeys(f"{stamp(hour)[:length]},{subsystem},{asset}" for hour in hours)
        fleet.append(f"{asset},{subsystem},,{stamp(AWAY.start) if asset == 'w1' else ''}")
    fleet.append(f"w1,points,{stamp(AWAY.stop)},")
    for name, lines in {"log.csv": log, "fleet.csv": fleet, "project.yaml": [settings]}.items():
        (folder / name).write_text("\n".join(lines))
    return build_systems(folder)


@pytest.fixture(scope="module")
def run(tmp_path_factory, failures):
    return project(tmp_path_factory.mktemp("dated"), failures, SETTINGS)


def column(run, name, time=MISSION):
    tops = "is_top and mission_time = $time and system != 'given pair'"
    sql = f"select node, {name} from system_reliability where {tops}"
    return dict(run.warehouse.query(sql, time=time).rows())


def test_a_sample_of_the_starts_gives_nearly_the_exact_share(run, monkeypatch):
    exact = column(run, "observed_reliability")
    monkeypatch.setattr(replay, "_MOST_STARTS", 200)
    sampled = observed_shares(run, load_system_models(run)[0])
    for top in ("doors", "door", "train", "apart"):
        assert sampled[top, MISSION].share == approx(exact[top], abs=0.04)
    assert sampled["train", MISSION].share != approx(exact["train"])


def test_the_observed_share_is_that_of_every_start_tried_in_turn(run, failures):
    starts = np.arange(HOURS - YEAR, HOURS - MISSION) + 0.5

    def free(subsystem, asset):
        ahead = failures[subsystem, asset][:, None] - starts
        return ~((ahead > 0) & (ahead < MISSION)).any(axis=0)

    def runs(asset):
        return (asset != "w1") | (starts + MISSION < AWAY.start) | (starts > AWAY.stop)

    each = {name: np.array([free(name, asset) for asset in FLEETS[name]]) for name in FLEETS}
    points = [(free("points", asset), runs(asset)) for asset in FLEETS["points"]]
    one_fleet = each["doors"].all(axis=0) | each["pumps"].all(axis=0)
    missions = {
        "doors": each["doors"].all(axis=0),
        "door": each["doors"],
        "train": each["doors"] & each["brakes"],
        "spare": each["doors"].sum(axis=0) >= 2,
        "point": np.concatenate([ok[seen] for ok, seen in points]),
        "either": np.concatenate([(ok & one_fleet)[seen] for ok, seen in points]),
        "apart": np.concatenate(
            [(ok | pump)[seen] for (ok, seen), pump in product(points, each["pumps"])]
        ),
        "all vague": each["vague"].all(axis=0)
        & (abs(NAMELESS[:, None] - 24 - starts) > 24).all(axis=0),
    }
    found = column(run, "observed_reliability")
    assert {name: found[name] for name in missions} == approx(
        {name: outcomes.mean() for name, outcomes in missions.items()}, abs=1e-6
    )


def test_a_log_of_dates_is_replayed_in_whole_days_only(run, failures):
    days = set(failures["dated", "d1"] // 24)
    free = [days.isdisjoint((day, day + 1)) for day in range(2 * 365, 3 * 365 - 1)]
    assert column(run, "observed_reliability")["daily"] == approx(np.mean(free))
    assert column(run, "observed_reliability", 10)["daily"] is None


def test_there_is_no_observed_share_where_the_log_cannot_say(run):
    found = column(run, "observed_reliability")
    unknown = {name for name, share in found.items() if share is None}
    repaired_redundancy = {"mended spare", "mended apart"}
    assert unknown == {"one vague", "pair", "twice", "new", "given", "mixed", *repaired_redundancy}
    assert any("'train' without a failure leaves out 1 failure" in n["message"] for n in run.notes)


def test_only_a_share_under_redundancy_is_said_to_assume_no_repair(run):
    bases = column(run, "observed_basis")
    assert {bases[top] for top in ("doors", "train", "mended")} == {"in the log's last year"}
    assert {bases[top] for top in ("spare", "apart", "either", "mended beside")} == {
        "in the log's last year, assuming no repair in them"
    }


def test_systems_take_the_current_rate_unless_the_basis_is_the_model(run, failures, tmp_path):
    rates = "select current_failure_rate, failure_rate from reliability_parameters"
    now, modelled = run.warehouse.query(f"{rates} where subsystem = 'doors'").row(0)
    assert column(run, "reliability")["doors"] == approx(np.exp(-3 * now * MISSION))
    bases = dict(run.warehouse.query("select node, rate_basis from systems").rows())
    assert (bases["doors"], bases["new"]) == ("current", "model")
    doors = {key: hours for key, hours in failures.items() if key[0] in ("doors", "points")}
    settings = SETTINGS.split("systems:")[0] + (
        "rate_basis: model\n"
        "systems: [{mission_time: 48, top: a, blocks: {a: {fitted: doors, copies: all}}}]"
    )
    old = project(tmp_path, doors, settings)
    assert -np.log(column(old, "reliability")["a"]) == approx(3 * modelled * MISSION, rel=0.005)
    assert abs(now / modelled - 1) > 0.02
    assert old.warehouse.value("select rate_basis from systems") == "model"


def test_subsystems_that_rose_together_have_correlated_errors(run):
    found = error_correlations(run, [(name, None) for name in FLEETS])
    assert found[np.triu_indices(len(FLEETS), 1)].min() > 0.3


def test_stated_copies_give_the_scope_and_raise_no_warning(run):
    scopes = column(run, "scope")
    assert (scopes["pair"], scopes["daily"]) == ("2 of 3 assets", "the only asset")
    assert scopes["mixed"] == "one of 3 assets (door, brake); all 2 assets (pumps)"
    assert not [note for note in run.notes if "whole fleet stands" in note["message"]]


def test_a_beta_over_the_whole_fleet_is_named_and_alone_gives_bounds(run):
    (warning,) = [n["message"] for n in run.notes if "spreads the coincidences" in n["message"]]
    assert "joins 2 assets, but its beta from 'cars' spreads the coincidences over 3" in warning
    assert "beta is 2 times too low" in warning
    top = run.warehouse.query("from systems where system = 'given pair'").row(0, named=True)
    assert top["reliability_lower"] < top["reliability"] <= top["reliability_upper"]
    assert top["scope"] is None
