"""The models and commands of docs/system-models.md run as written, and print what it shows."""

import re
import shlex

import pytest

from tests.pipeline_runs import railrel
from tests.small_project import write_export
from tests.systems.models import EXAMPLES, build_systems

PAGE = (EXAMPLES.parent / "docs" / "system-models.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"```yaml\n# (\S+)\n(.*?)```", PAGE, re.DOTALL))
COMMANDS = re.findall(r"^\$ railrel (.*)\n((?:[^$`].*\n)+)", PAGE, re.MULTILINE)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def words(text):
    return {tuple(line.split()) for line in text.splitlines()}


def test_no_example_is_passed_over():
    assert (len(FILES), len(COMMANDS)) == (PAGE.count("```yaml"), PAGE.count("$ railrel"))


@pytest.mark.parametrize(("command", "shown"), COMMANDS, ids=[command for command, _ in COMMANDS])
def test_commands(folder, capsys, command, shown):
    assert railrel(*shlex.split(command)) == 0
    assert words(shown) <= words(capsys.readouterr().out)


def test_project(folder):
    write_export(folder, 2022)
    found = build_systems(folder).warehouse.query(
        "select system, mission_time, reliability_lower is not null from system_reliability "
        "where is_top and is_stated_time"
    )
    assert set(found.rows()) == {
        *(("line", time, False) for time in (24, 90, 720)),
        *(("Train", time, True) for time in (24, 720)),
    }
