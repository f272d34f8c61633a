"""`railrel init` shows its guesses and doubts, and what it writes runs."""

import re
from datetime import datetime

from railrel.project.settings import load_project
from tests.ingest.exports import EXPECTED, as_csv, column, records, save, table
from tests.pipeline_runs import build_tables, railrel


def test_a_folder_stays_a_folder_and_the_suggestions_are_valid(tmp_path, capsys):
    header = ["Date: of [failure", "Vehicle #", "Code", "Outage (h)"]
    save(tmp_path, {"in/log.csv": as_csv(table(header=header), ";"), "in/codes.csv": "code,a\nx,y"})
    assert railrel("init", tmp_path / "line", tmp_path / "in") == 0
    shown = capsys.readouterr().out
    assert "guessed    asset: Vehicle #" in shown
    assert "no subsystem column" in shown
    assert "codes.csv: not read as a log" in shown
    run = build_tables(tmp_path / "line", "failures")
    assert run.project.settings.sources[0].path == ("../in",)
    assert records(run, "failed_at, asset, cause, downtime_hours") == EXPECTED
    file = tmp_path / "line" / "project.yaml"
    file.write_text(re.sub(r"(?m)^# ([a-z_]+:|  )", r"\1", file.read_text("utf-8")), "utf-8")
    settings = load_project(file).settings
    assert (settings.causes.map[0].codes, settings.observation.fleet_size) == (("Doors",), 40)
    assert railrel("init", tmp_path / "line", tmp_path / "in") == 1
    assert "already exists" in capsys.readouterr().err


def test_doubts_are_marked_and_files_that_differ_are_kept_apart(tmp_path, capsys):
    files = {
        "a.csv": "date,asset\n13/01/2024,x\n",
        "b.csv": "date,asset\n01/14/2024,x\n01/15/2024,x\nsoon,x\nlater,x\n",
        "c.csv": "Wanneer\n01/02/2024\n",
        "fleet.csv": "asset,in service\nx,2020-01-01\n",
    }
    save(tmp_path, files)
    assert railrel("init", tmp_path, *(tmp_path / name for name in files)) == 0
    shown, text = capsys.readouterr().out, (tmp_path / "project.yaml").read_text()
    for doubt in ("date_order is a guess", "only because it holds dates", "max_quarantined_share"):
        assert doubt in shown
        assert doubt in text
    assert "asset_register" in shown
    days = [*(datetime(2024, 1, day) for day in (13, 14, 15)), None, None, datetime(2024, 2, 1)]
    assert column(build_tables(tmp_path, "records"), "failed_at") == days


def test_the_trial_run_adds_what_the_project_needs(tmp_path, capsys):
    for name, form in (("a.csv", "2024-01-{:02} 10:00"), ("b.csv", "2024-02-{:02}T10:00Z")):
        rows = [[number, form.format(number)] for number in range(1, 21)]
        save(tmp_path / "in", {name: as_csv([["id", "date"], *rows])})
    assert railrel("init", tmp_path, tmp_path / "in") == 0
    assert capsys.readouterr().out.count("CHECK") == 2
    assert build_tables(tmp_path, "failures").warehouse.row_count("failures") == 40


def test_what_no_setting_mends_is_shown(tmp_path, capsys):
    save(tmp_path, {"log.csv": "date,asset\n"})
    assert railrel("init", tmp_path, tmp_path / "log.csv") == 0
    assert "a run will stop at log.csv: no failure is left" in capsys.readouterr().out


def test_nothing_is_written_without_a_log(tmp_path, capsys):
    save(tmp_path, {"codes.csv": "code,text\nA,b\n"})
    assert railrel("init", tmp_path / "line", tmp_path / "codes.csv") == 1
    assert "Valid choices: code, text" in capsys.readouterr().err
    assert not (tmp_path / "line").exists()
