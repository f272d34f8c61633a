"""Laws, repair and dependence over time, against closed forms, Markov chains and SciPy."""

from math import exp, expm1, factorial, gamma

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, linalg, stats

from tests.systems.models import one_block, solve

AB = ["a", "b"]
LIVES = [
    ({"distribution": "exponential", "rate": 0.01}, stats.expon(scale=100)),
    ({"distribution": "weibull", "shape": 0.6, "scale": 90}, stats.weibull_min(0.6, scale=90)),
    ({"distribution": "weibull", "shape": 9, "scale": 90}, stats.weibull_min(9, scale=90)),
    ({"distribution": "gamma", "shape": 2.5, "scale": 40}, stats.gamma(2.5, scale=40)),
    ({"distribution": "lognormal", "mu": 4, "sigma": 1.2}, stats.lognorm(1.2, scale=exp(4))),
    ({"distribution": "normal", "mu": 80, "sigma": 50}, stats.truncnorm(-1.6, np.inf, 80, 50)),
]


def pair(kind, a, b, **more):
    return {"diagram": {"top": {kind: ["a", "b"]}}, "blocks": {"a": a, "b": dict(b)}, **more}


@pytest.mark.parametrize(("law", "life"), LIVES)
def test_new_aged_and_in_service(law, life):
    new = one_block(law, 50)
    assert new["reliability"] == approx(life.sf(50))
    assert new["failure_frequency"] == approx(life.pdf(50))
    assert new["mttf"] == approx(life.mean(), rel=1e-8)
    assert one_block({**law, "age": 30}, 50)["reliability"] == approx(life.sf(80) / life.sf(30))
    in_service = one_block({**law, "state": "in_service"}, 50)
    spent = integrate.quad(life.sf, 0, 50)[0]
    assert in_service["probability"] == approx(spent / life.mean())
    assert in_service["failure_frequency"] == approx(life.sf(50) / life.mean())
    assert in_service["mttf"] == approx(life.moment(2) / 2 / life.mean(), rel=1e-6)


def test_a_process_counts_from_its_age():
    power = {"distribution": "power_law", "shape": 1.5, "scale": 100, "age": 1000}
    assert one_block(power, 10)["reliability"] == approx(exp(10**1.5 - 10.1**1.5))
    falling = one_block({"distribution": "log_linear", "intercept": -5, "slope": -0.01}, 100)
    assert falling["reliability"] == approx(exp(exp(-5) * expm1(-1) / 0.01))
    assert falling["mttf"] is None


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_mttf_at_any_scale(scale):
    fast, slow = 1 / scale, 1e-6 / scale
    top = solve(pair("parallel", {"rate": fast}, {"rate": slow}), scale)
    assert top["mttf"] == approx(1 / fast + 1 / slow - 1 / (fast + slow), rel=1e-8, abs=0)
    steep = one_block({"distribution": "weibull", "shape": 300, "scale": scale}, scale)
    assert steep["mttf"] == approx(scale * gamma(1 + 1 / 300), rel=1e-7, abs=0)


def test_a_system_that_may_never_fail_has_no_mttf():
    assert solve(pair("parallel", {"rate": 0.01}, {"probability": 0.5}))["mttf"] is None
    assert solve(pair("series", {"rate": 0.01}, {"probability": 0.5}))["mttf"] == approx(50)


def test_repair_changes_availability_and_not_reliability():
    top = solve(pair("parallel", {"rate": 0.02, "mttr": 10}, {"rate": 0.02, "mttr": 10}), 15)
    chain = np.array([[-0.04, 0.04, 0], [0.1, -0.12, 0.02], [0, 0.2, -0.2]])
    _, one_down, both_down = linalg.expm(chain * 15)[0]
    assert top["measure"] == "unavailability"
    assert (top["probability"], top["availability"]) == approx((both_down, 1 - both_down))
    assert top["failure_frequency"] == approx(one_down * 0.02)
    assert top["reliability"] == approx(1 - expm1(-0.3) ** 2)
    assert top["mttf"] == approx(75)


@pytest.mark.parametrize("mttr", [0, 8, 100])
@pytest.mark.parametrize("time", [20, 30, 31, 130, 444])
def test_periodic_tests_follow_their_markov_chain(time, mttr):
    repair = 1 / mttr if mttr else 0
    chain = np.array([[-0.01, 0.01, 0], [0, 0, 0], [repair, 0, -repair]])
    state, now = np.array([1.0, 0, 0]), 0
    for test in range(30, time, 50):
        working, hidden, mending = state @ linalg.expm(chain * (test - now))
        state, now = np.array([working, 0, hidden + mending] if mttr else [1, 0, 0]), test
    law = {"rate": 0.01, "test_interval": 50, "first_test": 30, "mttr": mttr}
    expected = (state @ linalg.expm(chain * (time - now)))[0]
    assert one_block(law, time)["availability"] == approx(expected)


def test_beta_factor_shares_out_the_hazard_and_costs_more_than_coupling():
    rate = {"rate": 1e-3}
    shared = {"beta_factor": ["a", "b"], "beta": 0.1}
    coupled = {"hazard_coupling": [{"from": "a", "to": "b", "beta": 0.1}]}
    by_factor = solve(pair("parallel", rate, rate, dependence={"g": shared}), 10)
    by_coupling = solve(pair("parallel", rate, rate, dependence={"g": coupled}), 10)
    assert by_factor["reliability"] == approx(2 * exp(-0.01) - exp(-0.019))
    assert by_factor["mttf"] == approx(2 / 1e-3 - 1 / 1.9e-3)
    assert by_coupling["probability"] == approx(expm1(-0.01) * expm1(-0.011))
    costs = [
        top["probability"] / top["probability_independent"] for top in (by_coupling, by_factor)
    ]
    assert costs == approx([1.1, 11], rel=0.02)


def test_unequal_members_share_the_least_hazard_and_keep_their_own():
    group = {"g": {"beta_factor": ["a", "b"], "beta": 0.2}}
    model = pair("series", {"rate": 0.01}, {"rate": 0.001, "copies": 3}, dependence=group)
    assert solve(model, 10)["reliability"] == approx(exp(-0.13 + 0.2 * 0.03))
    assert solve({**model, "top": "a"}, 10)["reliability"] == approx(exp(-0.1))
    assert solve({**model, "top": "b"}, 10)["reliability"] == approx(exp(-0.03))


def test_a_group_of_one_block_is_a_group_of_its_copies():
    blocks = {"a": {"rate": 1e-3, "copies": 2, "needed": 1}}
    model = {"top": "a", "blocks": blocks, "dependence": {"g": {"beta_factor": "a", "beta": 0.1}}}
    assert solve(model, 10)["reliability"] == approx(2 * exp(-0.01) - exp(-0.019))


@pytest.mark.parametrize(
    ("kind", "rates"),
    [
        ("hazard_coupling", [0.01 + 0.2 * 0.02, 0.02 + 0.5 * 0.01]),
        ("interactive_failure", [(0.01 + 0.2 * 0.02) / 0.9, (0.02 + 0.5 * 0.01) / 0.9]),
    ],
)
def test_coupled_hazards(kind, rates):
    links = [{"from": "a", "to": "b", "beta": 0.5}, {"from": "b", "to": "a", "beta": 0.2}]
    model = pair("parallel", {"rate": 0.01}, {"rate": 0.02}, dependence={"g": {kind: links}})
    assert solve(model, 10)["probability"] == approx(expm1(-10 * rates[0]) * expm1(-10 * rates[1]))


def ordered(*laws):
    events = dict(zip("abcd", laws, strict=False))
    return {"gates": {"top": {"priority_and": list(events)}}, "events": events}


@pytest.mark.parametrize("count", [2, 3, 4])
def test_priority_and_of_like_inputs_takes_one_order_of_all(count):
    assert solve(ordered(*[0.2] * count))["probability"] == approx(0.2**count / factorial(count))
    wearing = [{"distribution": "weibull", "shape": 0.5, "scale": 400} for _ in range(count)]
    expected = (-expm1(-0.5)) ** count / factorial(count)
    assert solve(ordered(*wearing), 100)["probability"] == approx(expected, rel=1e-7)


@pytest.mark.parametrize(("first", "second"), [(0.01, 0.05), (0.05, 0.01), (1e-4, 1.0)])
def test_priority_and_of_rates(first, second):
    expected = integrate.quad(lambda t: -expm1(-first * t) * second * exp(-second * t), 0, 60)[0]
    top = solve(ordered({"rate": first}, {"rate": second}), 60)
    assert top["probability"] == approx(expected, rel=1e-7)


def test_priority_and_whose_inputs_are_a_gate_and_a_repeated_event():
    gates = {"top": {"or": [{"priority_and": [{"or": ["a", "b"]}, "c"]}, {"and": ["c", "d"]}]}}
    events = {"a": {"rate": 0.01}, "b": {"rate": 0.02}, "c": {"rate": 0.04}, "d": 0.25}
    in_order = integrate.quad(lambda t: -expm1(-0.03 * t) * 0.04 * exp(-0.04 * t), 0, 30)[0]
    top = solve({"gates": gates, "events": events}, 30)
    assert top["probability"] == approx(0.75 * in_order - 0.25 * expm1(-1.2))


@pytest.mark.parametrize("mttr", [0, 0.5, 20])
def test_mean_unavailability_between_tests(mttr):
    law = {"rate": 1e-3, "test_interval": 100, "first_test": 40, "mttr": mttr}
    repair = 1 / mttr if mttr else 0
    # The fourth state gathers the time spent failed.
    chain = np.array([[-1e-3, 1e-3, 0, 0], [0, 0, 0, 1], [repair, 0, -repair, 1], [0, 0, 0, 0]])
    state = np.array([1.0, 0, 0, 0])
    for gap in (40, 100, 100, 1):
        working, hidden, mending, downtime = state @ linalg.expm(chain * gap)
        state = np.array([working, 0, hidden + mending, downtime] if mttr else [1, 0, 0, downtime])
    assert one_block(law, 241)["mean_unavailability"] == approx(downtime / 241, rel=1e-6)


def test_mean_unavailability_of_a_tested_pair_is_the_textbook_one():
    law = {"rate": 1e-8, "test_interval": 730}
    top = solve(pair("parallel", law, law, dependence={"g": {"beta_factor": AB, "beta": 0.1}}))
    exposure = 1e-8 * 730
    assert top["mean_unavailability_independent"] == approx(exposure**2 / 3, rel=1e-4, abs=0)
    assert top["mean_unavailability"] == approx(0.1 * exposure / 2, rel=1e-4, abs=0)


EARLY = {"distribution": "weibull", "shape": 0.3, "scale": 5}
LATE = {"distribution": "weibull", "shape": 6, "scale": 55}
BOTH_WAYS = [{"from": "a", "to": "b", "beta": 0.5}, {"from": "b", "to": "a", "beta": 0.2}]


@pytest.mark.parametrize("kind", ["series", "parallel"])
@pytest.mark.parametrize(
    ("a", "b", "group"),
    [
        (EARLY, LATE, {"beta_factor": AB, "beta": 0.5}),
        ({**EARLY, "copies": 3}, {**LATE, "state": "in_service"}, {"beta_factor": AB, "beta": 1}),
        (
            {"rate": 1e-4, "initial": 0.01},
            {"rate": 1.5e-4},
            {"beta_factor": AB, "beta": 0.5, "splits": "probability"},
        ),
        (EARLY, {**LATE, "copies": 2}, {"interactive_failure": BOTH_WAYS}),
    ],
)
def test_without_repair_the_frequency_is_the_slope_of_the_unreliability(kind, a, b, group):
    model = pair(kind, a, b, dependence={"g": group})
    before, at, after = (solve(model, time) for time in (49.999, 50, 50.001))
    slope = (before["reliability"] - after["reliability"]) / 0.002
    assert at["failure_frequency"] == approx(slope, rel=1e-6)
