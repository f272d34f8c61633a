"""Written XML gives the same numbers when railrel reads it again, and when SCRAM does."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from railrel.errors import InputError
from railrel.model_files.loading import load_model
from railrel.model_files.open_psa import write_open_psa
from railrel.systems.model import Beta
from tests.open_psa.documents import (
    event,
    gate,
    needs_scram,
    probabilities,
    refusal,
    save,
    scram_probabilities,
    solution,
    tag,
    uses,
)
from tests.open_psa.test_reading import (
    FORMULAS,
    FORMULAS_BEYOND_SCRAM,
    expressions_model,
    formulas_model,
)
from tests.pipeline_runs import railrel
from tests.shared_data import DATA, needs_shared_data

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
HOURS = 1234
LAWS = {
    "rate": {"rate": 1e-4},
    "repaired": {"rate": 1e-3, "mttr": 400, "initial": 0.1},
    "tested": {"rate": 1e-4, "test_interval": 720, "first_test": 100},
    "tested_and_repaired": {"rate": 1e-4, "test_interval": 600, "mttr": 24},
    "delayed": {"distribution": "exponential", "rate": 1e-4, "delay": 200},
    "weibull": {"distribution": "weibull", "shape": 2.5, "scale": 4000, "delay": 100},
    "aged": {"distribution": "weibull", "shape": 2.5, "scale": 4000, "age": 3000},
    "power_law": {"distribution": "power_law", "shape": 1.3, "scale": 9000, "age": 500},
    "log_linear": {"distribution": "log_linear", "intercept": -9, "slope": 1e-4, "age": 900},
    "copies": {"rate": 1e-4, "copies": 4, "needed": 3},
}
PAIR = {"gates": {"top": {"and": ["a", "b"]}}, "events": {name: {"rate": 1e-4} for name in "ab"}}
GROUP = {"dependence": {"pair": {"beta_factor": ["a", "b"], "beta": 0.1}}}
REFERENCE_MODELS = [
    "BSCU",
    "HIPPS",
    "alpha_factor_ccf",
    "beta_factor_ccf",
    "mgl_ccf",
    "phi_factor_ccf",
    "attack",
    "bcd",
    "gas_leak_reactive",
    "three_motor three_motor_event_tree",
]


def as_yaml(folder, model):
    path = folder / "model.yaml"
    path.write_text(yaml.safe_dump(model), encoding="utf-8")
    return path


def written(folder, *sources, name="written.xml"):
    assert railrel("solve", *sources, "--write", folder / name) == 0
    return folder / name


def every_law(folder):
    gates = {f"{name}_fails": {"or": [name]} for name in LAWS}
    return [as_yaml(folder, {"gates": gates, "events": LAWS})]


SOURCES = {
    "laws": every_law,
    "shared hazard": lambda folder: [as_yaml(folder, PAIR | GROUP)],
    "expressions": lambda folder: [expressions_model(folder / "m.xml")[0]],
    "formulas": lambda f: [formulas_model(f / "m.xml", FORMULAS | FORMULAS_BEYOND_SCRAM)[0]],
}


@pytest.fixture(
    params=[
        *SOURCES,
        "axle-counter/model.yaml",
        "khorasan/model.yaml",
        *(pytest.param(names, marks=needs_shared_data) for names in REFERENCE_MODELS),
    ]
)
def sources(request, tmp_path):
    if request.param in SOURCES:
        return SOURCES[request.param](tmp_path)
    if request.param in REFERENCE_MODELS:
        return [DATA / "open-psa" / f"{name}.xml" for name in request.param.split()]
    return [EXAMPLES / request.param]


def test_writing_twice_keeps_names_and_numbers(sources, tmp_path, capsys):
    again = written(tmp_path, written(tmp_path, *sources), name="again.xml")
    expected = probabilities(capsys, *sources)
    assert probabilities(capsys, again) == pytest.approx(expected, rel=1e-11, abs=0)


@needs_scram
def test_scram_reads_the_same_numbers(sources, tmp_path, capsys):
    ours = probabilities(capsys, *sources, "--time", HOURS)
    theirs = scram_probabilities(written(tmp_path, *sources), HOURS)
    # A name may have had to change. SCRAM also reports the gates that only an event tree uses.
    for name, expected in ours.items():
        assert theirs["-".join(re.findall(r"\w+", name))] == pytest.approx(
            expected, rel=1e-5, abs=0
        )


def test_names_and_descriptions_that_xml_does_not_allow(tmp_path, capsys):
    names = ['door <1> & "2"', "door 1 2", "door-1-2", "ترمز", "واگن", "7th.axle"]
    model = {
        "name": "Line 1 / east",
        "time_unit": "days",
        "mission_time": 30,
        "gates": {"no service": {"and": names, "description": "</label> & ]]> so on"}},
        "events": dict.fromkeys(names, 0.5),
        "dependence": {"the doors": {"beta_factor": names[:2], "beta": 0.2}},
    }
    source = as_yaml(tmp_path, model)
    found, expected = solution(capsys, written(tmp_path, source)), solution(capsys, source)
    for key in ("model", "mission_time", "time_unit"):
        assert found[key] == expected[key]
    for key in ("name", "description", "probability", "cut_sets"):
        assert found["top_events"][0][key] == expected["top_events"][0][key]


def test_a_formula_added_to_a_written_file_replaces_no_gate(tmp_path, capsys):
    top = gate("top", tag("and", uses("a"), tag("or", uses("b", "c"))))
    path = written(tmp_path, save(tmp_path / "m.xml", top, *(event(n, 0.5) for n in "abc")))
    path.write_text(path.read_text().replace("<and>", "<and>" + tag("not", uses("b"))))
    assert probabilities(capsys, path) == {"top": 0.125}


@pytest.mark.parametrize(
    "law",
    [
        {"distribution": "lognormal", "mu": 8, "sigma": 1},
        {"distribution": "weibull", "shape": 2, "scale": 900, "mttr": 5},
        {"distribution": "weibull", "shape": 2, "scale": 900, "state": "in_service"},
        {"fuzzy": [0.1, 0.2, 0.3]},
    ],
)
def test_a_law_that_the_format_lacks_is_refused(law, tmp_path, capsys):
    source = as_yaml(tmp_path, PAIR | {"events": {"a": 0.1, "b": law}})
    message = refusal(capsys, source, "--write", tmp_path / "written.xml")
    assert "Open-PSA has no expression for the law of 'b'" in message
    assert not (tmp_path / "written.xml").exists()


def test_a_group_is_not_written_with_another_meaning(tmp_path):
    model = load_model([as_yaml(tmp_path, PAIR | GROUP)])
    with pytest.raises(InputError, match="shares out a hazard"):
        write_open_psa(model)
    unknown = replace(model.dependences[0], beta=Beta(None), splits_probability=True)
    with pytest.raises(InputError, match="has no value"):
        write_open_psa(replace(model, dependences=(unknown,)))
