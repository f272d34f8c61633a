"""`railrel ui` with its daemon, as a data engineer meets it."""

import sys

from railrel.contracts import contract_names
from tests.browser import open_page
from tests.dagster_ui import assets, run_statuses, serving
from tests.processes import wait_until
from tests.small_project import ask, write_export, write_project


def test_the_ui_shows_the_project_and_its_sensor_runs_a_new_export(project, tmp_path):
    write_project(project, "watch_exports: false")
    with serving([sys.executable, "-m", "railrel"], project, tmp_path / "ui.log") as address:
        shown = assets(address)
        assert set(contract_names()) < set(shown)
        assert all(node["description"] and node["groupName"] for node in shown.values())
        assert run_statuses(address) == ["SUCCESS"]

        write_export(project, 2023)
        write_project(project, "settle_seconds: 0")
        wait_until(lambda: run_statuses(address)[:-1] in (["SUCCESS"], ["FAILURE"]))
        assert ask(project, "select count(*) from failures") == [(80,)]

        with open_page(address) as visit:
            for path, text in [
                ("asset-groups", "statistics"),
                ("assets/model_fits?view=checks", "second_opinion"),
                ("runs", "command line"),
            ]:
                visit.page.goto(f"{address}/{path}")
                visit.page.get_by_text(text).first.wait_for(timeout=120_000)
                assert visit.errors == []
