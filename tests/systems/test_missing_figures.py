"""A figure that a model does not define is missing, with its reason, and never made up."""

from dataclasses import replace
from math import exp, expm1

import numpy as np
import pytest
from pytest import approx

from railrel.systems.model import Beta, Curve
from tests.systems.models import one_block, read, solve, solve_read

RATE = {"rate": 0.01}
LIFE_FIGURES = ("reliability", "mttf", "failure_frequency")


def notes(top):
    return " ".join(top["notes"])


@pytest.mark.parametrize(
    ("law", "time"),
    [
        ({"rate": 0.02}, 10),
        ({"distribution": "weibull", "shape": 2, "scale": 50}, 0),
        ({"distribution": "weibull", "shape": 2, "scale": 50, "delay": 20}, 10),
    ],
)
def test_a_top_that_a_failure_can_undo_even_after_the_mission(law, time):
    model = {"gates": {"top": {"and": ["a", {"not": "b"}]}}, "events": {"a": RATE, "b": law}}
    top = solve(model, time, curve=2)
    assert [top[key] for key in LIFE_FIGURES] == [None] * 3
    assert {point["reliability"] for point in top["curve"]} == {None}
    assert "can undo" in notes(top)


def test_a_negated_constant_undoes_nothing():
    gates = {"top": {"or": ["a", {"not": "b"}]}}
    top = solve({"gates": gates, "events": {"a": RATE, "b": 0.75}}, 10)
    assert (top["reliability"], top["mttf"]) == approx((0.75 * exp(-0.1), 75))


def test_a_given_function_of_time_is_no_life():
    model = read({"top": "a", "events": {"a": None}, "mission_time": 15})
    saw_tooth = Curve(lambda times: -np.expm1(-0.01 * (times % 10)))
    top = solve_read(replace(model, events={"a": replace(model.events["a"], law=saw_tooth)}))
    assert (top["measure"], top["probability"]) == ("unavailability", approx(-expm1(-0.05)))
    assert [top[key] for key in LIFE_FIGURES] == [None] * 3
    assert "given function of time" in notes(top)


def test_an_infinite_hazard_is_no_frequency():
    top = one_block({"distribution": "weibull", "shape": 0.5, "scale": 50}, 0)
    assert top["failure_frequency"] is None
    assert "infinite hazard" in notes(top)


def exclusive(law):
    return {
        "gates": {"top": {"or": ["a", "b"]}},
        "events": {"a": law, "b": dict(law)},
        "dependence": {"g": {"mutually_exclusive": ["a", "b"]}},
    }


def test_exclusive_rates_hold_over_the_mission_only():
    top = solve({**exclusive(RATE), "top": "b"}, 10)
    assert (top["reliability"], top["mttf"]) == (approx(exp(-0.1)), None)
    assert "no MTTF: beyond the mission" in notes(top)


def test_exclusive_events_that_fit_only_with_repair():
    top = solve(exclusive({"rate": 0.01, "mttr": 1}), 1000)
    assert (top["probability"], top["reliability"]) == (approx(2 / 101), None)
    assert "no reliability" in notes(top)


def test_an_event_without_a_law_spoils_only_what_rests_on_it():
    model = {
        "gates": {"top": {"or": ["a", "b"]}},
        "events": {"a": RATE, "b": dict(RATE), "source": None},
        "dependence": {"g": {"hazard_coupling": {"from": "source", "to": "a", "beta": 0.1}}},
    }
    top = solve(model, 10)
    assert (top["probability"], top["reliability_independent"]) == (None, approx(exp(-0.2)))
    assert "has no probability" in notes(top)
    assert solve({**model, "top": "b"}, 10)["reliability"] == approx(exp(-0.1))


@pytest.mark.parametrize(("probability", "is_noted"), [(0.01, False), (0.5, True)])
def test_sharing_out_a_large_probability_is_remarked_on(probability, is_noted):
    block = {"probability": probability, "copies": 2, "needed": 1}
    group = {"g": {"beta_factor": "a", "beta": 0.2}}
    top = solve({"top": "a", "blocks": {"a": block}, "dependence": group})
    assert ("0.46 of its 0.5" in notes(top), bool(top["notes"])) == (is_noted, is_noted)


def test_where_the_log_gives_no_beta_the_sweep_stands_in():
    group = {"g": {"beta_factor": "a", "beta": {"from_log": "pumps"}}}
    model = read({"top": "a", "blocks": {"a": {**RATE, "copies": 2}}, "dependence": group})
    unknown = tuple(g.with_betas(lambda _: Beta(None)) for g in model.dependences)
    top = solve_read(replace(model, dependences=unknown), 10)
    assert (top["reliability"], top["reliability_independent"]) == (None, approx(exp(-0.2)))
    sweep = {point["beta"]: point["reliability"] for point in top["beta_sweep"]}
    assert sweep[0.5] == approx(exp(-0.15))


def test_the_member_that_loses_most_is_the_one_remarked_on():
    group = {"g": {"beta_factor": ["a", "b"], "beta": 1}}
    top = solve({"top": "a", "events": {"a": 0.9, "b": 0.5}, "dependence": group})
    assert top["probability"] == approx(0.7)
    assert "0.7 of its 0.9" in notes(top)


def test_availability_is_approximate_however_a_varying_hazard_reaches_a_repaired_item():
    repaired = {"rate": 0.01, "mttr": 1}
    wearing = {"distribution": "weibull", "shape": 2, "scale": 50}
    groups = {
        "raised": {"hazard_coupling": {"from": "worn", "to": "a", "beta": 0.5}},
        "shared": {"beta_factor": ["a", "b"], "beta": 0.5},
    }
    model = {"top": "b", "events": {"a": repaired, "b": dict(repaired), "worn": wearing}}
    assert solve(model, 10)["is_availability_exact"] is True
    assert solve({**model, "dependence": groups}, 10)["is_availability_exact"] is False


def test_a_huge_mean_life_is_not_said_to_never_end():
    top = one_block({"distribution": "lognormal", "mu": 40, "sigma": 18}, 1500)
    assert top["mttf"] is None
    assert "too long to compute" in notes(top)
    assert "never" not in notes(top)
