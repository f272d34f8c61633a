"""A system's rate of failures, given that it works, against closed forms."""

import numpy as np
import pytest
from scipy import integrate, stats

from railrel.systems.results.failure_rate import failure_rate
from railrel.systems.results.solver import Solver
from tests.pipeline_runs import railrel
from tests.systems.models import one_block, solve
from tests.systems.test_fitted_blocks import block, fit, intensity


def approx(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def pair(kind, a, b, time, **more):
    return solve({"diagram": {"s": {kind: ["a", "b"]}}, "blocks": {"a": a, "b": b}, **more}, time)


@pytest.mark.parametrize("time", [0, 24, 8760, 4e5, 1e9])
def test_rates_in_series_add_however_long_the_mission(time):
    top = pair("series", {"mtbf": 1000}, {"mtbf": 2000}, time)
    assert top["failure_rate"] == approx(1.5e-3)
    assert top["failure_frequency"] == approx(1.5e-3 * np.exp(-1.5e-3 * time))


@pytest.mark.parametrize("time", [1e-6, 10, 1000, 1e6])
def test_a_parallel_pair_tends_to_the_rate_of_its_better_leg(time):
    a, b = 1e-3, 1.001e-3
    # Both over the chance that the better leg works.
    density = a * -np.expm1(-b * time) + b * np.exp((a - b) * time) * -np.expm1(-a * time)
    working = 1 + np.exp((a - b) * time) * -np.expm1(-a * time)
    top = pair("parallel", {"rate": a}, {"rate": b}, time)
    assert top["failure_rate"] == approx(density / working)


def test_a_common_cause_counts_where_the_reliability_underflows():
    group = {"g": {"beta_factor": ["a", "b"], "beta": 0.1}}
    top = pair("series", {"rate": 1}, {"rate": 1}, 8760, dependence=group)
    assert top["reliability"] == 0
    assert (top["failure_rate"], top["failure_rate_independent"]) == (approx(1.9), approx(2))


@pytest.mark.parametrize(
    ("law", "life"),
    [
        ({"distribution": "weibull", "shape": 0.9, "scale": 3}, stats.weibull_min(0.9, scale=3)),
        ({"distribution": "weibull", "shape": 2, "scale": 90}, stats.weibull_min(2, scale=90)),
    ],
)
def test_a_renewed_item_in_service_has_a_rate_far_beyond_its_life(law, life):
    def survives(more):
        return np.exp(life.logsf(8760 + more) - life.logsf(8760))

    top = one_block({**law, "state": "in_service"}, 8760)
    assert top["failure_rate"] == approx(1 / integrate.quad(survives, 0, 500)[0], 1e-4)


def test_a_gamma_life_ends_at_the_rate_of_one_stage():
    law = {"distribution": "gamma", "shape": 2, "scale": 5}
    assert one_block(law, 8760)["failure_rate"] == approx(1752 / 1753 / 5, 1e-5)
    top = one_block({**law, "state": "in_service"}, 8760)
    assert top["failure_rate"] == approx(1753 / 1754 / 5, 1e-5)


@pytest.mark.parametrize("time", [0, 1, 8760])
def test_with_repair_it_is_the_long_run_rate_whatever_the_mission(time):
    leg = {"rate": 0.01, "mttr": 20}
    # One of two is down in 2 x 0.2 of every 1 + 2 x 0.2 hours of working.
    assert pair("parallel", leg, leg, time)["failure_rate"] == approx(0.01 * 0.4 / 1.4)


def test_a_fleet_that_is_never_all_working_has_the_sum_of_its_rates():
    top = one_block({"rate": 0.01, "mttr": 20, "copies": 10_000}, 8760)
    assert (top["availability"], top["failure_rate"]) == (0, approx(100))


def test_what_is_not_repaired_is_taken_at_the_mission_time():
    top = pair("parallel", {"rate": 0.01, "mttr": 25}, {"rate": 1e-3}, 1)
    lost = -np.expm1(-1e-3)
    frequency = 0.8 * 0.01 * lost + 0.2 * 1e-3 * (1 - lost)
    assert top["failure_rate"] == approx(frequency / (1 - 0.2 * lost))
    assert any("what is not" in note for note in top["notes"])


@pytest.mark.parametrize(
    ("intervals", "first", "cycle"),
    [((8760, 8760), 8760, 8760), ((8760, 8760), 4380, 8760), ((720, 8760), 8760, 52560)],
)
@pytest.mark.parametrize("time", [100, 8760])
def test_tested_items_give_the_mean_over_whole_cycles(intervals, first, cycle, time):
    times = np.arange(cycle) + 0.5
    a, b = (-np.expm1(-1e-5 * s) for s in (times % intervals[0], (times - first) % intervals[1]))
    frequency = 1e-5 * ((1 - a) * b + a * (1 - b))
    legs = [{"rate": 1e-5, "test_interval": interval} for interval in intervals]
    top = pair("parallel", legs[0], {**legs[1], "first_test": first}, time)
    assert top["failure_rate"] == approx(frequency.mean() / (1 - a * b).mean(), 1e-5)


def test_there_is_none_where_a_failure_can_undo_the_top_or_it_is_certain():
    events = {"a": {"rate": 1e-3}, "b": {"rate": 1e-3}}
    undone = solve({"gates": {"t": {"xor": ["a", "b"]}}, "events": events}, 100)
    certain = solve({"gates": {"t": {"or": ["a", "b"]}}, "events": {**events, "b": 1.0}}, 100)
    for top in (undone, certain):
        assert top["failure_rate"] is None
        assert any("failure rate" in note for note in top["notes"])


def test_failures_per_hour_are_the_rate(tmp_path, capsys):
    model = "diagram: {s: {series: [a, b]}}\nblocks: {a: {mtbf: 1000}, b: {mtbf: 2000}}"
    (tmp_path / "m.yaml").write_text(model)
    assert railrel("solve", tmp_path / "m.yaml") == 0
    (line,) = (line for line in capsys.readouterr().out.splitlines() if "failures per hour" in line)
    assert float(line.split()[-1]) == 1.5e-3


@pytest.mark.parametrize(("keys", "combined"), [({"copies": "all"}, np.sum), ({}, np.min)])
def test_a_fleet_of_mixed_ages_has_a_rate_where_its_reliability_underflows(keys, combined):
    # Of one asset taken at random, only the youngest can have lasted so long.
    rate = failure_rate(Solver(block(fit(), **keys), ["a"]), "a", 1e5)
    assert rate == approx(combined(intensity(2.5, 1e5)))
