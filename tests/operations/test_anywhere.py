"""Odd folders and faults of the machine. Windows' ways are simulated."""

import json
import ntpath
import os
import runpy
import sqlite3
import sys
from pathlib import Path

import pytest

from railrel.errors import InputError
from railrel.operations.inputs import Inputs
from railrel.project.settings import project_from
from railrel.steps.catalogue import PLANNING
from railrel.warehouse import files
from tests.pipeline_runs import railrel
from tests.small_project import ask, write_export, write_project


def test_a_folder_with_signs_that_globs_and_urls_read(tmp_path, monkeypatch, capsys):
    home = tmp_path / "home"
    home.mkdir()
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.delenv("DAGSTER_DISABLE_TELEMETRY", raising=False)
    project = write_project(tmp_path / "work" / "[north] Depot%20North why? it's #1 a*b")
    assert railrel("run", project, "--json") == 0
    steps = json.loads(capsys.readouterr().out)["steps"]
    assert [step["is_reused"] for step in steps] == [False] * 6
    assert ask(project, "select count(*) from failures") == [(40,)]
    assert (list(home.iterdir()), list(project.parent.iterdir())) == ([], [project])
    with sqlite3.connect(project / "out/.railrel/dagster/history/runs.db") as history:
        assert history.execute("select status from runs").fetchall() == [("SUCCESS",)]


@pytest.mark.parametrize(
    ("file", "content"), [("history/runs.db", "no database"), ("dagster.yaml", "telemetri: [")]
)
@pytest.mark.parametrize("command", [["run", "--force"], ["ui"]], ids=["run", "ui"])
def test_a_damaged_dagster_folder_gets_one_line(project, capsys, file, content, command):
    (project / "out/.railrel/dagster" / file).write_text(content)
    assert railrel(*command, project) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert ".railrel/dagster" in line


@pytest.mark.skipif(not hasattr(os, "geteuid"), reason="needs POSIX permissions")
def test_a_read_only_dagster_folder_gets_one_line(project, capsys, read_only):
    read_only(project / "out/.railrel/dagster")
    write_export(project, 2023)
    assert railrel("run", project) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert ".railrel/dagster: " in line


def test_the_ui_starts_without_handing_over_a_command_line(project, monkeypatch):
    started = []
    monkeypatch.delattr(os, "execve")
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: started.append(list(sys.argv)))
    assert railrel("ui", project) == 0
    assert started[0][:4] == ["dagster", "dev", "--host", "127.0.0.1"]
    assert os.environ["RAILREL_PROJECT"] == str(project)


def test_a_side_file_on_another_drive(tmp_path, monkeypatch):
    table = tmp_path / "alternatives.csv"
    table.write_text("")
    settings = {"sources": "exports", "allocation": {"alternatives": str(table)}}
    project = project_from(settings, tmp_path / "project", tmp_path / "out")
    monkeypatch.setattr(os.path, "relpath", lambda *_: ntpath.relpath("D:/a.csv", "C:/project"))
    assert list(Inputs(PLANNING, project).hashes) == [table.as_posix()]


@pytest.fixture
def held(tmp_path, monkeypatch):
    """A database with a log of writes, and a new one to take its place."""
    monkeypatch.setattr(files, "_PAUSES_SECONDS", (0, 0, 0))
    (tmp_path / "work").mkdir()
    for name, text in [("a.duckdb", "old"), ("a.duckdb.wal", "log"), ("work/a.duckdb", "new")]:
        (tmp_path / name).write_text(text)
    return tmp_path / "work/a.duckdb", tmp_path / "a.duckdb"


def hold_open(monkeypatch, target, allows_moving, refusals=float("inf")):
    replace, refused = Path.replace, []

    def as_windows(source, destination):
        is_held = target.exists() and target.read_text() == "old" and len(refused) < refusals
        if is_held and (destination == target or (source == target and not allows_moving)):
            refused.append(source)
            raise PermissionError(13, "Access is denied")
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", as_windows)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(("allows_moving", "refusals"), [(True, float("inf")), (False, 3)])
def test_an_open_file_is_moved_aside_or_waited_for(held, monkeypatch, allows_moving, refusals):
    hold_open(monkeypatch, held[1], allows_moving, refusals)
    files.replace_file(*held)
    assert contents(held[1].parent) == {"a.duckdb": "new"}


def test_a_file_that_stays_open_is_refused_and_keeps_its_log(held, monkeypatch):
    hold_open(monkeypatch, held[1], allows_moving=False)
    with pytest.raises(InputError, match="another program has it open"):
        files.replace_file(*held)
    assert contents(held[1].parent) == {"a.duckdb": "old", "a.duckdb.wal": "log"}


def test_a_kill_while_the_database_is_aside_loses_no_history(project):
    database = project / "out" / "reliability.duckdb"
    database.rename(database.with_name(".reliability.duckdb.aside"))
    assert railrel("run", project) == 0
    assert ask(project, "select run_number from runs") == [(1,), (2,)]
