"""Models written in a test, and their results."""

import json
from dataclasses import replace
from pathlib import Path

import yaml

from railrel.cli.solve_json import Request, solution_of
from railrel.model_files.yaml_format.reading import read_model
from railrel.steps.runner import run_stages, stages_for
from railrel.systems.binding import bind
from railrel.systems.checks import check_model
from railrel.yaml_document import parse_yaml
from tests.pipeline_runs import new_run, railrel

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def read(model):
    """From YAML text, or from the data that such text would hold."""
    text = model if isinstance(model, str) else yaml.safe_dump(model, sort_keys=False)
    unbound = read_model([parse_yaml(text, "model.yaml")])
    check_model(unbound)
    return unbound


def solve(model, time=None, curve=0, runs=0):
    """The first top event, as `railrel solve --json` gives it."""
    return solve_read(read(model), time, curve, runs)


def solve_read(unbound, time=None, curve=0, runs=0):
    if time is not None:
        unbound = replace(unbound, mission_times=(time,))
    request = Request(True, 1000, True, curve, runs, 1, None)
    return solution_of(bind(unbound), request)["top_events"][0]


def one_block(law, time, **options):
    return solve({"top": "a", "blocks": {"a": law}}, time, **options)


def solve_files(capsys, *arguments):
    """The top events by name, through the command line."""
    assert railrel("solve", *arguments, "--json") == 0
    return {top["name"]: top for top in json.loads(capsys.readouterr().out)["top_events"]}


def build_systems(folder):
    """The project's run up to its systems. The checks upstream have tests of their own."""
    run = new_run(folder)
    *upstream, systems = stages_for(["systems"])
    for stage in upstream:
        stage.build(run)
    assert all(finding.passed for _, finding in run_stages([systems], run))
    return run
