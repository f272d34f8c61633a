import csv
from math import prod
from pathlib import Path

import numpy as np
import pytest
import yaml

from railrel.model_files.loading import load_model
from railrel.risk.solving import solve_risk
from railrel.systems.binding import bind
from tests.risk.models import corners
from tests.shared_data import DATA

EXAMPLE = Path(__file__).parents[2] / "examples" / "derailment"
PRINTED = yaml.safe_load((EXAMPLE / "printed.yaml").read_text(encoding="utf-8"))
CASE = DATA.parent / "cases" / "derailment"


def printed(values):
    # No absolute tolerance: the default one is larger than many of these figures.
    return pytest.approx(np.array(values, dtype=float), rel=0.05, abs=0)


@pytest.fixture(scope="module")
def results():
    return solve_risk(bind(load_model([EXAMPLE / "model.yaml"])), 8760)


def test_the_22_alpha_cut_bounds(results):
    cuts = results.tops[0].probability
    assert len(PRINTED["alpha_cuts"]) == 11
    assert printed(PRINTED["alpha_cuts"]) == np.array([cuts.alphas, cuts.low, cuts.high]).T


def test_the_41_importances_of_each_kind(results):
    found = results.tops[0].importances
    assert len(found) == len(PRINTED["importances"]) == 41
    measures = np.array([(item.importance, item.uncertainty_importance) for item in found])
    assert measures == printed([PRINTED["importances"][item.event] for item in found])
    assert [found[row].event for row in measures.argmax(axis=0)] == ["E27", "E27"]


def test_the_67_cut_sets_and_the_leading_ones(results):
    cut_sets = results.tops[0].cut_sets
    assert len(cut_sets) == 67
    assert [item.events for item in cut_sets[:3]] == [("E12", "E27"), ("E07",), ("E08", "E20")]
    values = np.array([item.probability.ranking_value for item in cut_sets[:3]])
    assert values == printed([1.3e-7, 1.0e-7, 1.0e-7])


def test_the_15_printed_risks_of_the_84_scenarios(results):
    risks = {item.name: item.risk.ranking_value for item in results.trees[0].scenarios}
    wanted = PRINTED["scenario_risks"]
    assert (len(risks), len(wanted), max(risks, key=risks.get)) == (84, 15, "SC12")
    assert np.array([risks[name] for name in wanted]) == printed(list(wanted.values()))


def test_forks_that_add_up_to_one_narrow_the_total(results):
    (tree,) = results.trees
    added = np.sum([corners(item.risk) for item in tree.scenarios], axis=0)
    assert corners(tree.interval_risk) == pytest.approx(added, rel=1e-12, abs=0)
    low, mode, high = corners(tree.risk)
    assert added[0] < low < mode < high < added[2]
    assert mode == pytest.approx(added[1], rel=1e-12, abs=0)


@pytest.mark.skipif(not CASE.is_dir(), reason="the paper's tables are absent")
def test_the_subtrees_spell_out_the_papers_paths(results):
    def table(name):
        return list(csv.DictReader((CASE / name).read_text(encoding="utf-8").splitlines()))

    def triple(row):
        return np.array([float(row[key]) for key in ("low", "mode", "high")])

    branches = {row["branch"]: triple(row) for row in table("branches.csv")}
    branches |= {f"!{name}": 1 - numbers[::-1] for name, numbers in branches.items()}
    top = np.array(corners(results.tops[0].probability))
    for row, scenario in zip(table("scenarios.csv"), results.trees[0].scenarios, strict=True):
        assert (scenario.name, scenario.severity_class) == (row["scenario"], row["severity"])
        expected = top * prod(branches[name] for name in row["path"].split())
        assert corners(scenario.probability) == pytest.approx(expected, rel=1e-12, abs=0)
