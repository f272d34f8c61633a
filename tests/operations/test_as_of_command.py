"""Where the results of `--as-of` go, and what they leave alone."""

import json
import shutil
from dataclasses import replace
from datetime import date

import duckdb
import pytest

from railrel.errors import InputError
from railrel.operations.as_of import project_as_of, run_as_of
from railrel.project.settings import load_project
from tests.pipeline_runs import railrel


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and "as-of" not in path.parts)
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in found}


def days_of_runs(folder):
    with duckdb.connect(folder / "reliability.duckdb", read_only=True) as connection:
        return [day for (day,) in connection.execute("select as_of::varchar from runs").fetchall()]


def test_the_current_results_stay_and_are_reused(project, capsys):
    before, out = files_in(project), project / "out"
    assert railrel("run", project, "--as-of", "2022-06-30") == 0
    printed, own = capsys.readouterr().out, out / "as-of" / "2022-06-30"
    assert "As of 2022-06-30" in printed
    assert str(own / "report.html") in printed
    assert "As of 30 Jun 2022" in (own / "report.html").read_text(encoding="utf-8")
    assert days_of_runs(own) == ["2022-06-30"]
    assert files_in(project) == before
    assert railrel("run", project, "--json") == 0
    ordinary = json.loads(capsys.readouterr().out)
    assert ordinary["as_of"] is None
    assert all(step["is_reused"] for step in ordinary["steps"])


def test_a_given_folder_is_not_taken_if_it_holds_current_results(project):
    loaded, day = load_project(project), date(2022, 6, 30)
    # As in a host's deployment, or a folder of results that was copied without its state.
    shutil.rmtree(project / "out" / ".railrel")
    assert project_as_of(loaded, day, is_out_given=True).out == project / "out/as-of/2022-06-30"
    with pytest.raises(InputError, match="holds current results"):
        run_as_of(replace(loaded, as_of=day), print, force=False)


def test_a_given_folder_takes_one_day_after_another_of_a_single_log(project, tmp_path, capsys):
    log, out = project / "exports" / "2022.csv", tmp_path / "past"
    for day, is_reused in (("2022-03-31", False), ("2022-09-30", False), ("2022-09-30", True)):
        assert railrel("run", log, "--as-of", day, "--out", out, "--json") == 0
        printed = json.loads(capsys.readouterr().out)
        assert (printed["as_of"], printed["report"]) == (day, str(out / "report.html"))
        assert {step["is_reused"] for step in printed["steps"]} == {is_reused}
    assert days_of_runs(out) == ["2022-03-31", "2022-09-30"]


@pytest.mark.parametrize(
    ("day", "status", "words"),
    [
        *((day, 2, "year first") for day in ("", "May", "03/04/2022", "2022-02-30", "2022-06")),
        ("2022-06-30 12:00", 2, "not a day"),
        ("2199-01-01", 1, "in the future"),
        ("2021-12-31", 1, "no record yet"),
    ],
)
def test_a_day_that_cannot_be_used_is_refused(project, capsys, day, status, words):
    assert railrel("run", project, "--as-of", day) == status
    assert words in capsys.readouterr().err
    assert not list(project.glob("out/as-of/*/reliability.duckdb"))
