"""`railrel solve`, as text and as JSON."""

import json
import subprocess
import sys
from math import expm1

import pytest
from pytest import approx

from tests.pipeline_runs import railrel
from tests.systems.models import EXAMPLES, solve_files

KHORASAN = EXAMPLES / "khorasan" / "model.yaml"
PAIR = "gates: {top: {and: [a, b]}}\nevents: {a: {rate: 1e-4}, b: {rate: 1e-4}}\n"


@pytest.fixture
def write(tmp_path):
    def write_file(text, name="model.yaml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write_file


def printed(capsys, *arguments):
    assert railrel("solve", *arguments) == 0
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_json_is_one_object_with_the_fixed_names(capsys):
    assert railrel("solve", KHORASAN, "--json") == 0
    output = capsys.readouterr()
    solution = json.loads(output.out)
    (top,) = solution["top_events"]
    assert (top["name"], top["cut_set_count"], solution["sequences"]) == ("line", 4, [])
    assert top["probability"] == approx(1 - 0.55588, abs=1e-5)
    assert output.err == ""


@pytest.mark.parametrize(
    ("setting", "options", "exposure"),
    [
        ("", [], 0.876),
        ("time_unit: days", [], 0.0365),
        ("mission_time: [100, 5000]", [], 0.01),
        ("mission_time: 100", ["--time", 2000], 0.2),
        ("mission_time: 100", ["--time", 0], 0),
    ],
)
def test_the_time_is_the_option_else_the_models_else_a_year(
    capsys, write, setting, options, exposure
):
    top = solve_files(capsys, write(PAIR + setting), *options)["top"]
    assert top["probability"] == approx(expm1(-exposure) ** 2)


def test_no_cut_sets(capsys):
    top = solve_files(capsys, KHORASAN, "--no-cut-sets")["line"]
    assert top["cut_set_count"] is None
    assert not {"cut_sets", "importances"} & set(top)


def test_cut_sets_are_all_counted_and_listed_up_to_the_limit(capsys):
    top = solve_files(capsys, KHORASAN, "--limit", 2)["line"]
    assert top["cut_set_count"] == 4
    assert [cut_set["events"] for cut_set in top["cut_sets"]] == [["wagons"], ["locomotive"]]


def test_text_sets_the_independent_result_beside_the_adjusted_one(capsys):
    lines = printed(capsys, KHORASAN)
    for expected in (
        "Khorasan line, mission of 90 hours",
        "with dependence independent",
        "reliability 0.555881 0.556512",
        "4 minimal cut sets: 3 of order 1, 1 of order 2",
        "0.1 0.555881 as stated",
        "Critical path: line, wagons",
    ):
        assert expected in lines
    assert "never fails redundant blocks together" in " ".join(lines)


def test_text_never_rounds_an_availability_up_to_one(capsys):
    lines = printed(capsys, EXAMPLES / "axle-counter" / "model.yaml", "--curve", 2, "--simulate", 9)
    assert any(line.startswith("availability 0.9999996") for line in lines)
    assert any("simulated availability" in line for line in lines)


def test_text_says_why_a_top_has_no_probability(capsys):
    text = " ".join(printed(capsys, EXAMPLES / "rear-end" / "model.yaml"))
    assert "'TOP' has no probability, as there is none for X1, X2" in text
    assert "24,000 minimal cut sets" in text


def test_names_cannot_drive_the_terminal(capsys, write):
    path = write('name: "x\\e[2J"\ntop: "a\\e[31m"\nevents: {"a\\e[31m": 0.5}')
    assert "\x1b" not in "".join(printed(capsys, path))


def test_a_model_in_yaml_and_xml_files(capsys, write):
    event = '<define-basic-event name="b"><float value="0.5"/></define-basic-event>'
    data = write(f"<opsa-mef><model-data>{event}</model-data></opsa-mef>", "data.xml")
    tree = write("gates: {top: {and: [a, b]}}\nevents: {a: 0.2}")
    assert solve_files(capsys, tree, data)["top"]["probability"] == approx(0.1)


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("", "events: {a: 0.1}", "'a' is also defined at"),
        ("time_unit: days", "time_unit: hours", "the time unit is days"),
        ("mission_time: 1", "mission_time: 2", "its mission time is not that of"),
    ],
)
def test_files_that_disagree_are_refused(capsys, write, first, second, cause):
    assert railrel("solve", write(PAIR + first), write(second, "more.yaml")) == 1
    output = capsys.readouterr()
    assert output.out == ""
    assert "more.yaml" in output.err
    assert cause in output.err


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["absent.yaml"], 1, "absent.yaml: cannot be read"),
        ([EXAMPLES], 1, "is not a model file"),
        ([KHORASAN, "--top", "track"], 1, "Did you mean 'tracks'?"),
        ([KHORASAN, "--node-limit", 1], 1, "model.yaml"),
        ([KHORASAN, "--write", "model.pdf"], 1, "names no format"),
        ([KHORASAN, "--time", -1], 2, "--time"),
        ([KHORASAN, "--time", "inf"], 2, "--time"),
        ([], 2, "FILE"),
    ],
)
def test_exit_status(capsys, arguments, status, message):
    assert railrel("solve", *arguments) == status
    assert message in capsys.readouterr().err


def test_solve_loads_none_of_the_slow_libraries(tmp_path):
    wearing = tmp_path / "wearing.yaml"
    wearing.write_text("top: [line, a]\nblocks: {a: {distribution: weibull, shape: 2, scale: 90}}")
    command = [sys.executable, "-X", "importtime", "-m", "railrel", "solve", KHORASAN, wearing]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"dagster", "duckdb", "matplotlib", "pandas", "polars", "rich", "scipy"}


def test_a_top_that_holds_when_nothing_occurs_is_not_said_to_hold_always(tmp_path, capsys):
    path = tmp_path / "m.yaml"
    path.write_text("gates: {top: {or: [{not: a}, b]}}\nevents: {a: 0.1, b: 0.2}")
    assert railrel("solve", path) == 0
    assert "it holds when no event occurs" in capsys.readouterr().out
    (cut_set,) = solve_files(capsys, path)["top"]["cut_sets"]
    assert cut_set == {"events": [], "probability": pytest.approx(0.92), "importance": 1}
