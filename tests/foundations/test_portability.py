"""Odd folder names, and what Windows does differently. Windows itself is only simulated."""

import ast
import json
import ntpath
import re
import shutil
import zoneinfo
from contextlib import closing
from datetime import datetime
from importlib.resources import files
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import polars as pl
import pytest

import railrel as package
from railrel.errors import InputError
from railrel.ingest import discovery
from railrel.project.settings import load_project, project_from
from railrel.project.sources import _time_zones
from railrel.warehouse.database import Warehouse
from railrel.wording import as_argument
from tests.ingest.exports import save
from tests.pipeline_runs import build_tables, railrel

ODD = Path("[north]", "Depot%20North", "why?", "it's", "a*b", "{x}", "year=2024")
LOG = "date,asset\n2024-01-13,a\n2024-02-14,b\n2024-03-15,a\n"
MODEL = Path(__file__).parents[2] / "examples" / "khorasan" / "model.yaml"
SOURCES = [
    path
    for folder in (Path(package.__file__).parent, Path(str(files("railrel.pipelines"))))
    for path in folder.rglob("*.py")
]


def names_of(folder, **settings):
    project = project_from(settings, folder, folder / "out")
    return [export.name for export in discovery.find_exports(project)]


def results_in(folder):
    (folder / "out").mkdir(parents=True)
    with closing(Warehouse.create(folder / "out" / "reliability.duckdb")) as warehouse:
        warehouse.write("runs", [{"run_number": 1, "format_version": 1}])
        warehouse.write("ingest_log", [{"source_file": "log.csv"}])


@pytest.mark.parametrize("given", ["logs", "logs/*.csv", "logs/a.csv"])
def test_a_project_is_proposed_and_read_under_odd_folders(given, tmp_path):
    save(tmp_path / ODD, {"logs/a.csv": LOG})
    # What the folders' names would match as a glob.
    save(tmp_path / "n/Depot%20North/whys/it's/ab/{x}/year=2024", {"logs/a.csv": LOG * 2})
    project = tmp_path / "{y}" / "[south]"
    assert railrel("init", project, tmp_path / ODD / given) == 0
    failures = build_tables(project, "failures").warehouse.query("from failures")
    assert failures["source_file"].to_list() == [(tmp_path / ODD / "logs/a.csv").as_posix()] * 3


def test_the_cache_export_and_solve_work_under_odd_folders(tmp_path, capsys):
    folder = tmp_path / ODD
    save(folder, {"log.csv": LOG, "project.yaml": "sources: '*.csv'"})
    results_in(tmp_path)
    (tmp_path / "out").rename(folder / "out")
    assert build_tables(folder, "failures").warehouse.row_count("failures") == 3
    for file_format in ("xlsx", "csv", "parquet"):
        assert railrel("export", folder, "--format", file_format) == 0
    assert pl.read_parquet((folder / "export/runs.parquet").read_bytes())["run_number"][0] == 1
    assert len(list((folder / "export").iterdir())) == 5
    shutil.copy(MODEL, folder)
    capsys.readouterr()
    # The second is how a shell of Windows hands over a wildcard.
    solutions = []
    for file in (MODEL, folder / "model.yaml", folder / "mod*.yaml"):
        assert railrel("solve", file, "--json") == 0
        solutions.append(json.loads(capsys.readouterr().out))
    assert solutions[0] == solutions[1] == solutions[2]


def test_a_name_that_starts_with_a_tilde_is_no_home_folder(tmp_path):
    save(tmp_path, {"~old/log.csv": LOG})
    assert names_of(tmp_path, sources="~old") == ["~old/log.csv"]


def test_what_windows_leaves_in_a_folder_is_no_export(tmp_path):
    litter = ["Thumbs.db", "desktop.ini", "a.csv:Zone.Identifier", "$RECYCLE.BIN/S-1/$R1.csv"]
    save(tmp_path / "in", dict.fromkeys(["a.csv", "~$a.xlsx", *litter], LOG))
    for pattern in ("in", "in/*", "in/**/*"):
        assert names_of(tmp_path, sources=pattern) == ["in/a.csv"]


def test_a_side_file_named_in_another_case_is_no_export_on_windows(tmp_path, monkeypatch):
    # Two files stand for the two spellings of one.
    save(tmp_path, dict.fromkeys(["in/log.csv", "in/assets.csv", "IN/Assets.csv"], LOG))
    monkeypatch.setattr("os.path.normcase", str.lower)
    assert names_of(tmp_path, sources="in", asset_register="IN/Assets.csv") == ["in/log.csv"]


@pytest.mark.parametrize(
    ("path", "name"),
    [
        (r"C:\Line 1\exports\a.csv", "exports/a.csv"),
        (r"D:\Line 1\a.csv", "D:/Line 1/a.csv"),
        (r"\\server\share\a.csv", "//server/share/a.csv"),
    ],
)
def test_an_export_has_a_name_with_slashes_on_any_drive(path, name):
    project = SimpleNamespace(folder=PureWindowsPath(r"C:\Line 1"))
    assert discovery._name(project, PureWindowsPath(path)) == name


@pytest.mark.parametrize("name", ["europe/paris", "Europe\\Paris", "Europe/Paris.", "localtime"])
def test_a_time_zone_needs_its_exact_name_whatever_the_disk_opens(name, tmp_path, request):
    save(tmp_path, {name: (files("tzdata.zoneinfo.Europe") / "Paris").read_bytes()})
    zoneinfo.reset_tzpath([str(tmp_path)])
    request.addfinalizer(zoneinfo.reset_tzpath)
    assert zoneinfo.ZoneInfo.no_cache(name)
    with pytest.raises(InputError, match=r"is not a time zone.*Europe/Paris"):
        project_from({"sources": "a.csv", "time_zone": name}, tmp_path, tmp_path)


def test_every_time_zone_that_passes_can_be_used():
    noon = pl.Series([datetime(2024, 1, 1, 12)])
    for name in _time_zones():
        assert noon.dt.replace_time_zone(name).dtype.time_zone
        assert zoneinfo.ZoneInfo(name).key == name


@pytest.mark.parametrize("path", [r"C:\data\log.csv", r"C:\Users\me\log.csv"])
def test_backslashes_in_double_quotes_are_explained(path, tmp_path):
    save(tmp_path, {"project.yaml": f'sources: "{path}"'})
    with pytest.raises(InputError, match=r"line 1: has a backslash.*single quotes"):
        load_project(tmp_path)


def test_a_command_to_paste_is_quoted_for_the_shell(monkeypatch):
    assert as_argument("my line") == "'my line'"
    monkeypatch.setattr("railrel.wording.sys", SimpleNamespace(platform="win32"))
    assert as_argument(ntpath.join("C:\\", "line")) == r"C:\line"
    assert as_argument(r"C:\it's mine") == '"C:\\it\'s mine"'


def test_an_export_that_a_spreadsheet_holds_open_is_named(tmp_path, monkeypatch, capsys):
    results_in(tmp_path)
    save(tmp_path, {"export/reliability.xlsx": "earlier"})

    def locked(self, target):
        raise PermissionError(13, "The file is being used by another process")

    monkeypatch.setattr(Path, "replace", locked)
    assert railrel("export", tmp_path) == 1
    assert "reliability.xlsx: cannot be replaced, as another program" in capsys.readouterr().err
    assert [path.read_bytes() for path in (tmp_path / "export").iterdir()] == [b"earlier"]


def test_the_source_holds_nothing_that_fails_only_on_windows():
    """There, text is not UTF-8 by default, and a file that is open cannot be deleted."""
    needs = {"read_text": "encoding", "write_text": "encoding"}
    needs["TemporaryDirectory"] = "ignore_cleanup_errors"
    posix_only = re.compile(r"import (fcntl|resource|pwd)|os\.(fork|killpg|getuid)\b|%-[dmHI]")
    faults = []
    for path in SOURCES:
        text = path.read_text(encoding="utf-8")
        faults += [f"{path.name}: {match[0]}" for match in posix_only.finditer(text)]
        for call in (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Call)):
            name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
            if name in needs and needs[name] not in {keyword.arg for keyword in call.keywords}:
                faults.append(f"{path.name}, line {call.lineno}: {name} without {needs[name]}")
    assert faults == []
