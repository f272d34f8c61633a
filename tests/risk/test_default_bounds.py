"""Event trees carry the bounds of what they take from the log, without being asked."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.beta_from_log import Scene
from railrel.risk.fitted_events import tree_triangles
from railrel.risk.solving import solve_risk
from railrel.systems.binding import bind
from railrel.systems.model import Beta
from tests.pipeline_runs import build_tables
from tests.risk.projects import log_rows, write_project
from tests.systems.models import read
from tests.systems.test_fitted_blocks import LOGGED, MISSION, current, fit

FLAT = {("g", None): fit(is_calendar_clock=True, current=current(1e-4))}


def tree_of(events, questions, gates=None, groups=None, fits=FLAT):
    """Solved with its default bounds. The harm is 1 if any question is answered yes."""

    def fork(left, harm):
        if not left:
            return harm
        below = {"yes": fork(left[1:], "bad"), "no": fork(left[1:], harm)}
        return {"question": left[0], "when": left[0], **below}

    data = {
        "mission_time": MISSION,
        "events": {name: {"fitted": "g", **keys} for name, keys in events.items()},
        "gates": gates or {},
        "dependence": groups or {},
        "severities": {"bad": 1, "none": 0},
        "event_trees": {"t": {"tree": fork(questions, "none")}},
    }
    model = bind(read(data), fits, lambda *_: Beta(0.1, estimate="c", bounds=(0.02, 0.4)))
    results = solve_risk(model, MISSION, in_trees=tree_triangles(model, fits, MISSION, 0.95, 1))
    assert not results.tops
    return results.trees[0]


def corners(cuts):
    return [cuts.low[0], cuts.mode, cuts.high[0]]


COUNTS = 1e-4 * MISSION * np.array([0.5, 1, 2])


def test_an_event_tree_takes_the_bounds_of_its_fitted_events_unless_they_opt_out():
    found = tree_of({"a": {}, "b": {"fuzzy": False}}, ["a", "b"])
    assert corners(found.risk) == approx(-np.expm1(-COUNTS - COUNTS[1]))
    assert not tree_of({"a": {"fuzzy": False}}, ["a"]).is_fuzzy


def test_bounds_by_default_keep_the_digits_of_a_rare_success():
    found = tree_of(
        {"a": {}}, ["a"], fits={("g", None): replace(FLAT["g", None], current=current(1))}
    )
    assert found.scenarios[1].probability.mode == approx(np.exp(-MISSION), rel=1e-9, abs=0)


@pytest.mark.parametrize(("beta", "betas"), [(0.1, [0.1] * 3), (LOGGED, [0.02, 0.1, 0.4])])
def test_an_event_tree_takes_the_bounds_of_a_pair_with_a_common_cause(beta, betas):
    groups = {"c": {"beta_factor": "a", "beta": beta}}
    exact = {("g", None): replace(FLAT["g", None], current=current(1e-4, 1))}
    fits, counts = (exact, COUNTS[1]) if beta is LOGGED else (FLAT, COUNTS)
    found = tree_of({"a": {"copies": 2, "needed": 1}}, ["a"], groups=groups, fits=fits)
    # Each cause is at its own end, though a high beta leaves few failures alone.
    common, alone = counts * np.array(betas), counts * (1 - np.array(betas[::-1]))
    assert corners(found.risk) == approx(
        1 - np.exp(-common) * (1 - np.expm1(-alone) ** 2), rel=0.005
    )
    crisp = {"a": {"copies": 2, "needed": 1, "fuzzy": False}}
    assert not tree_of(crisp, ["a"], groups=groups).is_fuzzy


@pytest.mark.parametrize(
    ("kind", "group"),
    [
        ("priority_and", None),
        ("and", {"square_root": ["a", "b"]}),
        ("or", {"mutually_exclusive": ["a", "b"]}),
        ("and", {"hazard_coupling": {"from": "a", "to": ["b"], "beta": 0.3}}),
    ],
)
def test_what_fuzzy_events_may_not_do_is_not_refused_by_default(kind, group):
    def risk(rate, **keys):
        fits = {("g", None): replace(FLAT["g", None], current=current(rate))}
        events, gates = {"a": keys, "b": keys}, {"both": {kind: ["a", "b"]}}
        return tree_of(events, ["both"], gates, group and {"c": group}, fits).risk

    at_ends = [risk(count / MISSION, fuzzy=False).mode for count in COUNTS]
    assert corners(risk(1e-4)) == approx(at_ends, rel=0.02)


def test_too_many_shared_events_give_rough_bounds_that_still_hold(monkeypatch):
    monkeypatch.setattr("railrel.risk.solving._SPARE_STEPS", 0)
    events = {name: {} for name in "abcdef"}
    gates = {f"no {name}": {"or": [other for other in events if other != name]} for name in "abc"}
    low, mode, high = corners(tree_of(events, list(gates), gates).risk)
    exact = -np.expm1(-6 * COUNTS)
    assert mode == approx(exact[1])
    assert 0.8 * exact[0] < low < 0.99 * exact[0] and 1.01 * exact[2] < high < 1.2 * exact[2]


MODEL = """
mission_time: 24
events: {points: {fitted: points}}
gates: {stuck: {or: [points]}}
severities: {delay: 1}
event_trees: {counted: {frequency: points, tree: delay}}
"""


@pytest.mark.parametrize("basis", ["current", "model"])
def test_a_project_has_them_at_current_rates_and_no_fuzzy_top_event(tmp_path, basis):
    rows = log_rows(Scene(members=1), 0, ["points,,"])
    run = build_tables(write_project(tmp_path, rows, f"rate_basis: {basis}", MODEL), "risk_totals")
    rates = "current_failure_rate_lower, current_failure_rate, current_failure_rate_upper"
    rates = rates if basis == "current" else "failure_rate, failure_rate, failure_rate"
    expected = 24 * np.array(run.warehouse.value(f"select [{rates}] from reliability_parameters"))
    found = run.warehouse.value("select [risk_low, risk, risk_high] from risk_totals")
    assert found == approx(expected)
    assert not run.warehouse.value("select count(*) from fuzzy_importances")
