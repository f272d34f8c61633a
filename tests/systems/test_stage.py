"""The systems of a project, solved on its fitted groups."""

from dataclasses import replace
from math import exp, gamma

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from benchmarks.system_bounds import fits, steady
from railrel.errors import InputError
from railrel.families import family_named
from railrel.project.settings import load_project
from railrel.steps.fitted_models import load_fitted_models
from railrel.steps.systems import reliability as systems
from railrel.steps.systems.reliability.models import DEFAULT_NAME, load_system_models
from railrel.systems.binding import bind
from railrel.systems.parameter_draws import with_stated_bounds
from tests.systems.models import build_systems, read

END = 1000


def ages(subsystem, asset, failures, component=""):
    """The lines of one asset that is observed up to the age END."""
    lines = [f"{subsystem},{component},{asset},{age:.4f},1" for age in failures if age < END]
    return [*lines, f"{subsystem},,{asset},{END},0"]


def fleet():
    """Simulated. Two doors have 4 failures, and so a rate of 0.002; a horn has none."""
    random = np.random.default_rng(1)
    lines = ages("doors", "d1", [100, 700], "motor") + ages("doors", "d2", [300, 900], "lock")
    lines += ages("brakes", "b1", [200, 500, 800]) + ages("horn", "h1", [])
    for subsystem in ("wheels", "axles"):
        lines += ages(subsystem, "w1", [200, 800])
    for asset in range(4):
        lines += ages("pumps", f"p{asset}", 80 * random.weibull(3, 40).cumsum())
        lines += ages("motors", f"m{asset}", 300 * random.exponential(size=60).cumsum() ** 0.4)
    return lines


def solved(folder, settings, **exports):
    (folder / "exports").mkdir(exist_ok=True)
    for name, lines in exports.items():
        text = "\n".join(["subsystem,component,asset,age,event", *lines])
        (folder / "exports" / f"{name}.csv").write_text(text)
    (folder / "project.yaml").write_text(f"sources: exports\n{settings}")
    return build_systems(folder)


def headline(run, system):
    rows = run.warehouse.query("from systems where system = $system", system=system)
    return rows.row(0, named=True)


def parameters(run, subsystem):
    sql = """
        select parameter, estimate
        from model_parameters
        inner join model_fits using (subsystem, model)
        where subsystem = $subsystem and is_selected
    """
    return dict(run.warehouse.query(sql, subsystem=subsystem).iter_rows())


def notes(run, system, level):
    messages = (note["message"] for note in run.notes if note["level"] == level)
    return " ".join(message for message in messages if message.startswith(f"{system}: "))


SETTINGS = """
subsystems:
  wheels: {time_unit: km, usage_per_day: 48}
  axles: {time_unit: days}
analysis:
  groups: [{subsystem: pumps, model: weibull}, {subsystem: motors, model: power_law}]
system_analysis: {simulation_runs: 2000}
systems:
  - {name: door, mission_time: 50, top: a, blocks: {a: {fitted: Doors}}}
  - {name: all doors, mission_time: 50, top: a, blocks: {a: {fitted: doors, copies: all}}}
  - name: two doors
    mission_time: 50
    diagram: {top: {series: [a, b]}}
    blocks: {a: {fitted: doors}, b: {fitted: doors}}
  - name: in days
    time_unit: days
    mission_time: 2
    diagram: {top: {series: [door, wheel, axle, pump, motor]}}
    blocks:
      door: {fitted: doors, copies: 1}
      wheel: {fitted: wheels}
      axle: {fitted: axles}
      pump: {fitted: pumps, age: 1, copies: 1}
      motor: {fitted: motors, copies: 1}
  - name: pumps
    mission_time: 40
    top: [running, new]
    blocks: {running: {fitted: pumps}, new: {fitted: pumps, state: new}}
  - {name: motor, mission_time: [10, 2000], top: a, blocks: {a: {fitted: motors}}}
  - name: unfitted
    mission_time: 50
    diagram: {top: {series: [horn, door, lock]}}
    blocks: {horn: {fitted: horn}, door: {fitted: doors}, lock: {fitted: doors, component: lock}}
  - name: horns
    mission_time: 50
    top: [a, undone]
    gates: {undone: {not: a}}
    events: {a: {fitted: horn, mttr: log}}
  - name: repaired
    mission_time: 500
    top: a
    blocks: {a: {fitted: doors, mttr: 20, copies: 2, needed: 1}}
    dependence: {g: {beta_factor: a, beta: 0.1}}
  - name: ordered
    mission_time: 50
    gates: {top: {priority_and: [a, b]}}
    events: {a: {fitted: doors}, b: {fitted: doors}}
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return solved(tmp_path_factory.mktemp("fleet"), SETTINGS, log=fleet())


def reliability(run, system, node, time):
    return run.warehouse.value(
        "select reliability from system_reliability "
        "where system = $system and node = $node and mission_time = $time",
        system=system,
        node=node,
        time=time,
    )


def test_a_block_is_one_asset_unless_it_has_copies(run):
    assert headline(run, "door")["reliability"] == approx(exp(-0.1))
    assert headline(run, "all doors")["reliability"] == approx(exp(-0.2))
    assert "one asset and not the whole fleet stands for a (of 2)" in notes(run, "door", "warning")
    assert notes(run, "all doors", "warning") == ""
    scopes = [headline(run, system)["scope"] for system in ("door", "all doors", "in days")]
    assert scopes == [
        "one of 2 assets",
        "all 2 assets",
        "one asset in each block (of up to 4)",
    ]


def test_bounds_are_those_of_the_rate_and_blocks_of_one_group_share_its_doubt(run):
    door, two = headline(run, "door"), headline(run, "two doors")
    rates = [-np.log(door[f"reliability_{side}"]) / 50 for side in ("upper", "lower")]
    exact = stats.gamma([4, 5]).ppf([0.025, 0.975]) / 2000
    assert rates == approx(exact, rel=0.005)
    assert two["reliability_lower"] == approx(door["reliability_lower"] ** 2, rel=1e-5)


def test_a_renewal_fit_is_in_service_unless_it_is_said_to_be_new(run):
    fit = parameters(run, "pumps")
    count = gathered(fit, 0, 40)
    assert reliability(run, "pumps", "new", 40) == approx(exp(-count))
    in_service = special.gammaincc(1 / fit["shape"], count)
    assert reliability(run, "pumps", "running", 40) == approx(in_service)
    life = run.warehouse.value("select mttf from systems where node = 'new'")
    assert life == approx(fit["scale"] * gamma(1 + 1 / fit["shape"]))


def gathered(fit, start, end):
    return (end / fit["scale"]) ** fit["shape"] - (start / fit["scale"]) ** fit["shape"]


def test_a_trend_runs_on_from_the_end_of_observation(run):
    count = gathered(parameters(run, "motors"), END, END + 10)
    motor = headline(run, "motor")
    assert motor["reliability"] == approx(exp(-count))
    assert motor["reliability_lower"] < motor["reliability"] < motor["reliability_upper"]
    assert "beyond what the log has seen" in notes(run, "motor", "warning")
    assert notes(run, "in days", "warning") == ""


def test_each_group_is_brought_to_the_models_time_unit(run):
    counts = {
        "door": 0.002 * 48,
        "wheel": 0.002 * 96,
        "axle": 0.002 * 2,
        "pump": gathered(parameters(run, "pumps"), 24, 72),
        "motor": gathered(parameters(run, "motors"), END, END + 48),
    }
    found = {node: -np.log(reliability(run, "in days", node, 2)) for node in counts}
    assert found == approx(counts)


def test_a_group_without_a_fit_leaves_null_with_the_reason(run):
    top = headline(run, "unfitted")
    assert (top["reliability"], top["probability"], top["mttf"]) == (None, None, None)
    assert "there is none for horn" in top["note"]
    assert reliability(run, "unfitted", "lock", 50) == approx(exp(-0.05))
    assert "no estimate for horn" in notes(run, "unfitted", "warning")
    assert "doors / lock beside the whole subsystem" in notes(run, "unfitted", "warning")


def test_a_group_that_never_failed_still_bounds_the_reliability(run):
    sql = "select node, reliability_lower, reliability_upper from systems where system = 'horns'"
    found = {node: limits for node, *limits in run.warehouse.query(sql).rows()}
    assert found["a"] == approx([0.025 ** (50 / END), 1], rel=1e-3)
    assert found["undone"] == [None, None]
    with_horn, door = headline(run, "unfitted"), headline(run, "door")
    assert 0 < with_horn["reliability_lower"] < found["a"][0]
    assert with_horn["reliability_upper"] < door["reliability_upper"]


def test_a_repaired_system_has_availability_bounds_a_sweep_and_a_simulation(run):
    top = headline(run, "repaired")
    alone, common = 0.036 / 1.036, 0.004 / 1.004
    assert top["availability"] == approx((1 - alone**2) * (1 - common))
    assert top["availability_independent"] == approx(1 - (0.04 / 1.04) ** 2)
    assert top["availability_lower"] < top["availability"] < top["availability_upper"]
    sweep = dict(run.warehouse.query("select beta, probability from system_beta_sweep").rows())
    assert (sweep[0], sweep[1]) == approx((top["probability_independent"], 0.04 / 1.04))
    assert run.warehouse.value("select max(runs) from system_simulation") == 2000
    assert "not that of a given beta or time to repair" in notes(run, "repaired", "assumption")


def test_bounds_pass_through_a_priority_and(run):
    door, ordered = headline(run, "door"), headline(run, "ordered")
    expected = (1 - door["reliability_lower"]) ** 2 / 2
    assert 1 - ordered["reliability_lower"] == approx(expected, rel=1e-4)


def test_the_check_notices_a_simulation_that_disagrees(run):
    (check,) = systems.STAGE.checks
    run.warehouse.execute("begin; update system_simulation set availability = availability - 0.05")
    finding = check.evaluate(run)
    run.warehouse.execute("rollback")
    assert not finding.passed


def test_a_new_export_moves_the_default_system_and_its_weak_points(tmp_path):
    def state(run):
        weakest = run.warehouse.value("select event from system_importance where rank = 1")
        return headline(run, DEFAULT_NAME)["reliability"], weakest

    first = ages("doors", "d1", [100, 700]) + ages("brakes", "b1", [400]) + ages("horn", "h1", [])
    run = solved(tmp_path, "mission_times: 50", first=first)
    assert state(run) == (approx(exp(-0.15)), "doors")
    assert (
        "Left out, for want of a fit in hours: horn" in headline(run, DEFAULT_NAME)["description"]
    )
    run = solved(tmp_path, "mission_times: 50", second=ages("brakes", "b2", [300, 600, 900]))
    assert state(run) == (approx(exp(-0.3)), "brakes")


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ("absent.yaml", "'absent.yaml' is not a file"),
        ("{top: a, blocks: {a: {fitted: door}}}", "Did you mean 'doors'?"),
        ("{top: a, blocks: {a: {fitted: doors, component: lok}}}", "Did you mean 'lock'?"),
        ("{top: a, time_unit: miles, blocks: {a: {fitted: wheels}}}", "is fitted in kilometres"),
        ("{top: a, blocks: {a: {fitted: doors, mttr: log}}}", "no downtimes for 'doors'"),
        ("{top: a, blocks: {a: {fitted: doors, copies: all, needed: 3}}}", "needs 3 of only 2"),
    ],
)
def test_a_system_that_the_log_cannot_feed_is_refused_at_its_line(run, tmp_path, system, cause):
    (tmp_path / "project.yaml").write_text(f"sources: exports\nsystems:\n  - {system}\n")
    with pytest.raises(InputError) as refusal:
        load_system_models(replace(run, project=load_project(tmp_path)))
    assert "project.yaml, line 3" in refusal.value.place
    assert cause in str(refusal.value)


def test_a_time_to_repair_from_the_log_is_in_the_models_unit(run):
    doors = replace(run.once(load_fitted_models)["doors", None], mttr_hours=12.0)
    model = read(
        {"time_unit": "days", "top": "a", "blocks": {"a": {"fitted": "doors", "mttr": "log"}}}
    )
    law = bind(model, {("doors", None): doors}).events["a"].law
    assert (law.rate, law.mttr) == approx((0.048, 0.5))


def test_bounds_hold_the_truth_as_often_as_they_say(tmp_path):
    found = fits("parallel", [steady(12)] * 2, 200, "model", tmp_path)
    assert found.logs == 200
    assert 0.01 <= found.too_low + found.too_high <= 0.08


@pytest.mark.parametrize("family", ["power_law", "log_linear"])
def test_draws_of_a_trend_reach_the_bounds_that_allow_for_its_rival(run, family):
    def draw(count, random):
        levels = 0.02 * np.exp(random.normal(0, 0.1, count))
        if family == "power_law":
            return {"shape": np.full(count, 2.0), "scale": np.sqrt(2 * END / levels)}
        return {"intercept": np.log(levels) - 1, "slope": np.full(count, 1 / END)}

    fit = replace(
        run.once(load_fitted_models)["motors", None],
        model=family,
        draw=draw,
        failure_rate=0.02,
        failure_rate_lower=0.01,
        failure_rate_upper=0.021,
    )
    draws = with_stated_bounds(fit, 0.95).draw(20_000, np.random.default_rng(1))
    found = np.quantile(family_named(family)(**draws).hazard(END), [0.025, 0.5, 0.975])
    assert found == approx([0.01, 0.02, 0.02 * exp(0.196)], rel=0.01)
