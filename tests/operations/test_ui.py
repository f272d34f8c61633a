"""`railrel ui` with its daemon, as a data engineer meets it."""

import runpy
import sys
import tomllib
from pathlib import Path

import dagster as dg

from railrel.contracts import contract_names
from tests.browser import open_page
from tests.dagster_ui import assets, run_statuses, serving, stale_groups
from tests.processes import wait_until
from tests.small_project import ask, write_export, write_project


def test_the_ui_shows_the_project_and_its_sensor_runs_a_new_export(project, tmp_path):
    settings = project / "project.yaml"
    settings.write_text("sources: exports\nwatch_exports: false")
    with serving([sys.executable, "-m", "railrel"], project, tmp_path / "ui.log") as address:
        shown = assets(address)
        assert set(contract_names()) < set(shown)
        assert all(node["description"] and node["groupName"] for node in shown.values())
        assert run_statuses(address) == ["SUCCESS"]

        # This also shows that Dagster still reads the private tags that railrel sets.
        settings.write_text("sources: exports\nwatch_exports: false\nmission_times: 7")
        wait_until(lambda: stale_groups(address) >= {"systems", "published"})
        assert stale_groups(address) == {"systems", "results", "published"}

        write_export(project, 2023)
        write_project(project, "settle_seconds: 0")
        wait_until(lambda: run_statuses(address)[:-1] in (["SUCCESS"], ["FAILURE"]))
        assert ask(project, "select count(*) from failures") == [(80,)]
        assert stale_groups(address) == set()

        with open_page(address) as visit:
            for path, text in [
                ("asset-groups", "statistics"),
                ("assets/model_fits?view=checks", "second_opinion"),
                ("runs", "command line"),
            ]:
                visit.page.goto(f"{address}/{path}")
                visit.page.get_by_text(text).first.wait_for(timeout=120_000)
                assert visit.errors == []
    assert "DEBUG" not in (tmp_path / "ui.log").read_text()


def test_dagster_dev_finds_the_demo_in_a_checkout(tmp_path, monkeypatch):
    settings = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())
    monkeypatch.chdir(tmp_path)
    definitions = runpy.run_module(settings["tool"]["dagster"]["module_name"])["defs"]
    dg.Definitions.validate_loadable(definitions)
    assert definitions.resources["railrel_project"].load().folder == tmp_path / "demo"
