"""The simulation agrees with exact results, and is the same for the same seed."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, linalg

from tests.systems.models import one_block, solve

RUNS = 20_000

MIXED = """
mission_time: 120
gates:
  top: {or: [{at_least: [a, b, c], k: 2}, {and: [tested, fleet]}, {inhibit: worn, condition: wet}]}
events:
  a: {rate: 0.02, mttr: 10}
  b: {rate: 0.02, mttr: 10}
  c: {rate: 0.03, mttr: 5, initial: 0.2}
  tested: {rate: 0.01, test_interval: 40, mttr: 3}
  fleet: {rate: 0.004, mttr: 20, copies: 4}
  worn: {distribution: weibull, shape: 2, scale: 150}
  wet: 0.3
dependence:
  shared: {beta_factor: [a, b], beta: 0.3}
  raised: {hazard_coupling: [{from: a, to: [fleet, worn], beta: 0.2}]}
"""
NEGATED = """
mission_time: 60
gates:
  top: {xor: [a, {not: spares}]}
events:
  a: {rate: 0.05, mttr: 10}
  spares: {rate: 0.05, mttr: 10, copies: 3, needed: 2}
"""


def column(records, key):
    return np.array([record[key] for record in records])


def assert_within_chance(simulated, exact):
    assert np.all(np.abs(simulated - exact) <= 4 * np.sqrt(exact * (1 - exact) / RUNS))


@pytest.mark.parametrize("model", [MIXED, NEGATED])
def test_availability_agrees_with_the_exact_curve(model):
    top = solve(model, curve=12, runs=RUNS)
    exact = column(top["curve"], "availability")
    assert_within_chance(column(top["simulation"], "availability"), exact)


def test_reliability_with_repair_and_failure_count_agree_with_markov_chains():
    model = {"top": "a", "blocks": {"a": {"rate": 0.02, "mttr": 10, "copies": 2, "needed": 1}}}
    top = solve(model, 200, curve=4, runs=RUNS)
    until_failure = np.array([[-0.04, 0.04], [0.1, -0.12]])
    exact = [linalg.expm(until_failure * time)[0].sum() for time in range(0, 201, 50)]
    assert_within_chance(column(top["simulation"], "reliability_with_repair"), np.array(exact))
    chain = np.array([[-0.04, 0.04, 0], [0.1, -0.12, 0.02], [0, 0.2, -0.2]])
    failures = integrate.quad(lambda time: 0.02 * linalg.expm(chain * time)[0, 1], 0, 200)[0]
    assert top["simulation"][-1]["failures"] == approx(failures, rel=0.03)


def test_a_wearing_item_is_renewed_and_settles_at_its_long_run_availability():
    law = {"distribution": "gamma", "shape": 4, "scale": 10, "mttr": 10}
    top = one_block(law, 600, curve=60, runs=RUNS)
    # Four phases of life and one of repair, each of mean 10.
    chain = (np.roll(np.eye(5), 1, axis=1) - np.eye(5)) / 10
    exact = np.array([1 - linalg.expm(chain * time)[0, 4] for time in range(0, 601, 10)])
    assert_within_chance(column(top["simulation"], "availability"), exact)
    assert top["availability"] == approx(0.8)
    assert "approximate" in top["notes"][0]


def test_the_same_seed_gives_the_same_runs():
    assert solve(MIXED, runs=300)["simulation"] == solve(MIXED, runs=300)["simulation"]


def test_what_has_no_time_of_failure_is_not_simulated():
    top = solve(MIXED.replace("beta_factor: [a, b], beta: 0.3", "square_root: [a, b]"), runs=100)
    assert "simulation" not in top
    assert "was not simulated" in top["notes"][-1]
