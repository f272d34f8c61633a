"""Models written in a test, solved as `railrel solve` would."""

import json

from railrel.model_files.yaml_format.reading import read_model
from railrel.risk.solving import solve_risk
from railrel.systems.binding import bind
from railrel.systems.checks import check_model
from railrel.yaml_document import parse_yaml


def model_of(source):
    """From YAML text, or from the same as Python data."""
    text = source if isinstance(source, str) else json.dumps(source)
    model = read_model([parse_yaml(text, "model.yaml")])
    check_model(model)
    return bind(model)


def solved(source, time=1000.0):
    return solve_risk(model_of(source), time)


def probabilities(source):
    (tree,) = solved(source).trees
    return {scenario.name: scenario.probability.mode for scenario in tree.scenarios}


def corners(cuts):
    return cuts.low[0], cuts.mode, cuts.high[0]
