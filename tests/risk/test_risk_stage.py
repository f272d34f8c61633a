import json
from pathlib import Path

import numpy as np
import pytest

from benchmarks.beta_from_log import Scene
from tests.pipeline_runs import build_tables, railrel
from tests.risk.projects import log_rows, messages, write_project

DERAILMENT = Path(__file__).parents[2] / "examples" / "derailment" / "model.yaml"
MODEL = """
name: line
mission_time: 24
top: [even, worn]
events:
  even: {fitted: even track, fuzzy: true}
  worn: {fitted: points, fuzzy: true}
  first: {fitted: even track}
  second: {fitted: odd track}
  unknown:
dependence:
  tracks: {beta_factor: [first, second], beta: {from_log: tracks}}
severities: {closure: 100, delay: 1}
event_trees:
  blocked:
    initiating_event: first
    tree: {question: the other track fails too, when: second, yes: closure, no: delay}
  counted: {frequency: even, tree: delay}
  ageing: {frequency: worn, tree: delay}
  unsolved: {initiating_event: unknown, tree: delay}
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    rows = [
        *log_rows(Scene(), 0.2, ["even track,,", "odd track,,"], seed=5),
        *log_rows(Scene(members=1, growth=10), 0, ["points,,"]),
    ]
    settings = "common_cause: {tracks: {members: [even track, odd track]}}"
    folder = write_project(tmp_path_factory.mktemp("project"), rows, settings, MODEL)
    (folder / "derailment.yaml").write_bytes(DERAILMENT.read_bytes())
    project = folder / "project.yaml"
    project.write_text(project.read_text().replace("[model.yaml", "[derailment.yaml, model.yaml"))
    return build_tables(folder, "risk_totals")


def row(run, table, condition):
    (found,) = run.warehouse.query(f"select * from {table} where {condition}").to_dicts()
    return found


def rate_triangle(run, subsystem):
    fit = row(run, "reliability_parameters", f"subsystem = '{subsystem}' and component is null")
    return np.array([fit[f"current_failure_rate{end}"] for end in ("_lower", "", "_upper")])


def risk_triangle(run, tree):
    total = row(run, "risk_totals", f"event_tree = '{tree}'")
    return [total[f"risk{end}"] for end in ("_low", "", "_high")]


@pytest.mark.parametrize(
    ("table", "count"),
    [
        ("risk_scenarios", 84),
        ("risk_totals", 1),
        ("fuzzy_cut_sets", 67),
        ("fuzzy_importances", 41),
        ("fuzzy_alpha_cuts", 11 * (1 + 2 + 2 * 84)),
    ],
)
def test_the_derailment_fills_every_table(run, table, count):
    assert run.warehouse.value(f"select count(*) from {table} where system = 'derailment'") == count


def test_the_tables_name_the_papers_leaders(run):
    first = "system = 'derailment' and {} = 1".format
    assert row(run, "risk_scenarios", first("rank"))["sequence"] == "SC12"
    assert row(run, "fuzzy_cut_sets", first("rank"))["events"] == "E12, E27"
    assert row(run, "fuzzy_importances", first("uncertainty_rank"))["event"] == "E27"


def test_a_fitted_groups_bounds_become_its_triangle(run):
    rates = rate_triangle(run, "even track")
    cut = row(run, "fuzzy_alpha_cuts", "name = 'even' and alpha = 0")
    assert (cut["low"], cut["high"]) == pytest.approx(-np.expm1(-24 * rates[::2]))
    assert risk_triangle(run, "counted") == pytest.approx(24 * rates)


def test_a_worsening_group_starts_from_its_present_rate(run):
    """A day is too short for the trend to show, so the count follows the rate and its bounds."""
    expected = 24 * rate_triangle(run, "points")
    assert risk_triangle(run, "ageing") == pytest.approx(expected, rel=0.03)
    cut = row(run, "fuzzy_alpha_cuts", "name = 'worn' and alpha = 0")
    assert (cut["low"], cut["high"]) == pytest.approx(-np.expm1(-expected[::2]), rel=0.03)


def test_the_beta_of_the_log_reaches_the_event_tree(run):
    beta = run.warehouse.value("select beta from common_cause_estimates")
    hazards = 24 * np.array([rate_triangle(run, f"{side} track")[1] for side in ("even", "odd")])
    common = beta * hazards.min()
    both = 1 - np.exp(-common) * (1 - np.prod(-np.expm1(common - hazards)))
    closure = row(run, "risk_scenarios", "event_tree = 'blocked' and rank = 1")
    assert closure["probability"] == pytest.approx(both)
    assert closure["probability_independent"] == pytest.approx(np.prod(-np.expm1(-hazards)))


def test_a_tree_without_probabilities_is_left_out_with_a_warning(run):
    assert "'unsolved' of 'line' is not solved" in messages(run, "risk")
    assert not run.warehouse.value("select count(*) from risk_totals where event_tree = 'unsolved'")


def test_solve_prints_the_fixed_json_fields(capsys):
    assert railrel("solve", DERAILMENT, "--json") == 0
    output = json.loads(capsys.readouterr().out)
    (top,), (tree,) = output["top_events"], output["event_trees"]
    assert (top["cut_set_count"], len(output["sequences"])) == (67, 84)
    mode = pytest.approx(top["probability"], rel=1e-12, abs=0)
    assert top["alpha_cuts"][-1] == {"alpha": 1, "low": mode, "high": mode}
    assert sum(item["probability"] for item in output["sequences"]) / 0.9976 == mode
    assert tree["interval_risk_alpha_cuts"][0]["high"] > tree["risk_alpha_cuts"][0]["high"]


def test_solve_prints_the_rankings_and_both_totals(capsys):
    assert railrel("solve", DERAILMENT) == 0
    text = capsys.readouterr().out
    for words in ("E12, E27", "SC12 is location: open line", "interval arithmetic", "assumed"):
        assert words in text
