import csv
from dataclasses import replace

import pytest
import yaml

from railrel.model_files.loading import load_model
from railrel.model_files.yaml_format.event_trees import read_risk
from railrel.model_files.yaml_format.writing_event_trees import risk_data
from railrel.risk.solving import solve_risk
from railrel.systems.binding import bind
from railrel.yaml_document import parse_yaml
from tests.shared_data import DATA, needs_shared_data

FOLDER = DATA / "open-psa"


@needs_shared_data
@pytest.mark.parametrize(
    "files",
    [
        "attack.xml",
        "bcd.xml",
        "gas_leak_reactive.xml",
        "three_motor.xml three_motor_event_tree.xml",
    ],
)
def test_sequences_agree_with_scram_also_after_writing_as_yaml(files):
    rows = csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines())
    expected = {
        row["target"]: float(row["scram_probability"]) for row in rows if row["files"] == files
    }
    model = bind(load_model([FOLDER / name for name in files.split()]))
    text = yaml.safe_dump(risk_data(model.risk), sort_keys=False)
    for risk in (model.risk, read_risk([parse_yaml(text, "written.yaml")])):
        (tree,) = solve_risk(replace(model, risk=risk), 8760).trees
        found = {item.name: item.probability.mode for item in tree.scenarios}
        assert found == pytest.approx(expected, rel=1e-5)
