"""A model written as YAML reads back as itself, and one written as XML keeps its probability."""

import pytest
from pytest import approx

from railrel.model_files.loading import load_model
from railrel.model_files.yaml_format.writing import write_yaml
from tests.pipeline_runs import railrel
from tests.systems.models import EXAMPLES, read, solve, solve_files
from tests.systems.test_against_enumeration import random_tree

EVERY_SETTING = """
name: "no"
description: "خط خراسان: #1"
time_unit: days
mission_time: [30, 0.5]
top: [line, tree]
diagram:
  line: {series: [{k_out_of_n: ["007", "null", "1e3"], k: 2}, bridge], description: all of it}
  bridge:
    network:
      - {between: [in, x], block: {parallel: [aged, running]}}
      - {from: x, to: out, block: fleet}
gates:
  tree: {or: [{inhibit: late, condition: switch}, {xor: [never, {not: blank}]}, ordered]}
  ordered: {priority_and: [vague, tested]}
events:
  "007": {rate: 1e-9, mttr: 0.25, initial: 0.01}
  "null": {mtbf: 3, copies: 4, needed: 2, undeveloped: yes, description: "*"}
  "1e3": {fitted: doors, component: motor, state: new, mttr: log, copies: all, fuzzy: yes}
  fleet: {fitted: wagons, age: 0, mttr: 2}
  aged: {distribution: log_linear, intercept: -5, slope: -0.01, age: 7}
  running: {distribution: gamma, shape: 2, scale: 9, state: in_service, mttr: 1}
  late: {distribution: weibull, shape: 2, scale: 9, delay: 3}
  tested: {rate: 0.1, test_interval: 7, first_test: 0, mttr: 1}
  switch: {house: no}
  never: 0
  blank:
  vague: {fuzzy: [0.1, 0.2, 0.4]}
dependence:
  one: {beta_factor: [aged, running], beta: {checklist: {scores: [70, 50]}}, splits: probability}
  two: {beta_factor: fleet, beta: {from_log: wagons}, description: from the log}
  three: {alpha_factor: [never, blank], factors: [1, 0], staggered: no}
  four: {interactive_failure: [{from: late, to: [aged, fleet], beta: 0}], basis: a guess}
  five: {mutually_exclusive: [tree.1, ordered]}
"""
NAMED_CASES = ["khorasan", "rear-end", "axle-counter"]


def test_every_setting():
    model = read(EVERY_SETTING)
    again = read(write_yaml(model))
    assert (again.events, again.dependences) == (model.events, model.dependences)
    assert write_yaml(again) == write_yaml(model)
    # An inline gate that a group names is written under that name.
    differing = [name for name, gate in model.gates.items() if again.gates[name] != gate]
    assert differing == ["tree.1"]
    for key in ("name", "description", "time_unit", "mission_times", "tops"):
        assert getattr(again, key) == getattr(model, key)


@pytest.mark.parametrize("case", NAMED_CASES)
def test_examples(case):
    model = load_model(sorted((EXAMPLES / case).glob("*.yaml")))
    assert read(write_yaml(model)) == model


@pytest.mark.parametrize("seed", range(10))
def test_random_trees(seed):
    _, gate, events = random_tree(seed)
    model = read({"gates": {"top": gate}, "events": events})
    assert read(write_yaml(model)) == model


def test_nesting_too_deep_to_read_is_written_as_named_gates():
    gate = "a"
    for kind in ["and", "or"] * 4:
        gate = {kind: [gate, "b" if kind == "and" else "c"]}
    model = {"gates": {"top": gate}, "events": {"a": 0.5, "b": 0.3, "c": 0.2}}
    again = solve(write_yaml(read(model)))
    assert (again["name"], again["probability"]) == ("top", approx(0.5 * 0.3 * 0.8 + 0.2))


@pytest.mark.parametrize("case", NAMED_CASES)
def test_through_open_psa_and_back(case, tmp_path, capsys):
    files = sorted((EXAMPLES / case).glob("*.yaml"))
    top = ["--top", "M12"] if case == "rear-end" else []
    (original,) = solve_files(capsys, *files, *top).values()
    assert railrel("solve", *files, *top, "--write", tmp_path / "flat.xml") == 0
    assert railrel("solve", tmp_path / "flat.xml", "--write", tmp_path / "back.yaml") == 0
    capsys.readouterr()
    time = 90 if case == "khorasan" else 8760
    back = solve_files(capsys, tmp_path / "back.yaml", "--time", time)[original["name"]]
    assert back["probability"] == approx(original["probability"], rel=1e-12, abs=0)


def test_a_model_is_not_written_over_its_own_file(tmp_path, capsys):
    path = tmp_path / "model.yaml"
    path.write_text(text := "top: a  # kept\nevents: {a: 0.5}\n")
    assert railrel("solve", path, "--write", path) == 1
    assert path.read_text() == text
    assert "own files" in capsys.readouterr().err
