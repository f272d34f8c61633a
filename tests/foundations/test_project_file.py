"""A mistake in project.yaml is told with its place, its cause and the valid choices."""

import pytest

from railrel.errors import InputError
from railrel.project.settings import load_project
from railrel.yaml_document import parse_yaml, read_yaml
from tests.pipeline_runs import railrel
from tests.small_project import write_project


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("confidense: 0.9", ["line 3 (confidense)", "Did you mean 'confidence'?", "seed"]),
        ("confidence: 95", ["line 3 (confidence)", "'95'", "less than 1"]),
        ("confidence: .nan", ["line 3 (confidence)"]),
        ("observation:\n  time_unit: furlongs", ["line 4 (observation.time_unit)", "kilometres"]),
        ("observation: 2020", ["line 3 (observation)", "key: value"]),
        ("targets:\n  - subsystem: doors", ["line 4 (targets[1].max_failure_rate)", "missing"]),
        ("name: Twice", ["line 3", "given twice, first on line 1"]),
        ("seed:\xa01\nconfidence: 0.9", ["line 3", "no-break space"]),
        ('seed: "\\e[2J"', ["' [2J' is not valid"]),
        ("seed: [1", ["not valid YAML"]),
        ("seed: 1\n\tconfidence: 0.9", ["line 4", "Indent with spaces"]),
        ("seed: x\nconfidence: y", ["line 3 (seed)", "line 4 (confidence)"]),
        ("format_version: one", ["line 3 (format_version)", "Write 1."]),
    ],
)
def test_a_mistake_is_placed_and_explained(tmp_path, capsys, settings, words):
    write_project(tmp_path, settings)
    assert railrel("run", tmp_path) == 1
    message = capsys.readouterr().err
    assert "project.yaml" in message
    assert [word for word in words if word not in message] == [], message
    assert not (tmp_path / "out").exists()


def test_a_missing_project_is_refused(tmp_path, capsys):
    assert railrel("run", tmp_path) == 1
    assert "railrel init" in capsys.readouterr().err
    assert railrel("run", tmp_path / "absent.csv") == 1
    assert "does not exist" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments", [["run"], ["run", ".", "--column", "Date"], ["export", ".", "--format", "doc"]]
)
def test_wrong_usage_exits_with_2(arguments):
    assert railrel(*arguments) == 2


def test_column_options_override_the_project_file(tmp_path):
    (tmp_path / "project.yaml").write_text(
        "sources: [{path: log.csv, columns: {asset: Car, cause: Code}}]"
    )
    (source,) = load_project(tmp_path, columns={"asset": "Unit"}).settings.sources
    assert "Unit" in str(source.columns)
    assert "Code" in str(source.columns)
    assert "Car" not in str(source.columns)
    with pytest.raises(InputError, match=r"--column.*Did you mean 'asset'"):
        load_project(tmp_path, columns={"aset": "Unit"})


def test_values_are_not_guessed_at():
    assert parse_yaml("[NO, 007, 1e-9, 1:30, 2024-01-02, ~]", "").data == [
        *("NO", "007", "1e-9", "1:30", "2024-01-02"),
        None,
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_is_read(tmp_path, encoding):
    (tmp_path / "a.yaml").write_bytes("name: خراسان\r\nseed: 2\r\n".encode(encoding))
    assert read_yaml(tmp_path / "a.yaml").data == {"name": "خراسان", "seed": "2"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[" * 500, "levels deep"), ("a: &a [*a]", "levels deep"), ("a: !x 1", "as a tag")],
)
def test_yaml_that_cannot_be_plain_data_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_yaml(text, "a.yaml")
