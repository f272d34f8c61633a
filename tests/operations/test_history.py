import hashlib
import json
import re

import duckdb
import pytest

from railrel.project import versions
from railrel.project.settings import load_project
from railrel.warehouse import published
from tests.pipeline_runs import railrel
from tests.small_project import ask, published_bytes, results, write_export, write_project


def warnings_on(project, topic):
    return [
        note for (note,) in ask(project, f"select message from run_notes where topic='{topic}'")
    ]


def alter(project, sql):
    with duckdb.connect(project / "out" / "reliability.duckdb") as connection:
        connection.execute(sql)


def test_the_same_inputs_give_the_same_numbers(project):
    before = results(project)
    assert railrel("run", project, "--force") == 0
    assert results(project) == before
    first, second = ask(project, "select inputs, settings, seed, inputs_hash from runs")
    assert first == second
    content = (project / "exports" / "2022.csv").read_bytes()
    assert json.loads(first[0]) == {"exports/2022.csv": hashlib.sha256(content).hexdigest()}
    assert json.loads(first[1])["confidence"] == 0.95
    assert not warnings_on(project, "rates_are_steady")


def test_an_unchanged_run_says_so_and_leaves_the_results_alone(project, capsys):
    assert railrel("run", project) == 0
    before = published_bytes(project)
    assert "Nothing has changed" in capsys.readouterr().out
    assert railrel("run", project, "--json") == 0
    printed = json.loads(capsys.readouterr().out)
    assert [(step["name"], step["is_reused"]) for step in printed["steps"]] == [
        (name, True)
        for name in ("ingest", "observations", "fits", "systems", "planning", "publish")
    ]
    assert [(each["topic"], each["message"]) for each in printed["warnings"]] == ask(
        project, "select topic, message from run_notes where level = 'warning'"
    )
    assert printed["warnings"]
    assert published_bytes(project) == before


def test_a_rate_that_moves_or_passes_its_target_is_warned_of(project):
    targets = (
        "targets: [{subsystem: doors, max_failure_rate: 0.001},"
        " {subsystem: brakes, max_failure_rate: 1}]"
    )
    write_project(project, targets)
    write_export(project, 2022, rows=200)
    assert railrel("run", project) == 0
    (moved,) = warnings_on(project, "rates_are_steady")
    assert "doors from" in moved
    (missed,) = warnings_on(project, "rates_meet_targets")
    assert "doors" in missed
    assert "brakes" not in missed
    history = "select sum(failures) from parameter_history group by run_number order by run_number"
    assert ask(project, history) == [(40,), (200,)]
    assert railrel("run", project, "--force") == 0
    assert warnings_on(project, "rates_are_steady") == [moved]


def test_a_run_that_had_no_current_rate_is_compared_by_its_model(project):
    added = [name for name, *_ in ask(project, "describe parameter_history")][14:]
    assert "current_failure_rate" in added
    drops = "".join(f"alter table parameter_history drop {name};" for name in added)
    # Bounds so narrow that they hold the model's rate and no other.
    alter(
        project,
        f"""{drops} alter table runs drop as_of; update runs set railrel_version = '0.0.1';
        update parameter_history set
            failure_rate_lower = failure_rate * if(subsystem = 'doors', 2, 0.999999),
            failure_rate_upper = failure_rate * if(subsystem = 'doors', 3, 1.000001)""",
    )
    assert railrel("run", project) == 0
    (moved,) = warnings_on(project, "rates_are_steady")
    assert "doors" in moved
    assert "brakes" not in moved
    counts = "select run_number, count(current_mtbf) from parameter_history group by 1 order by 1"
    assert ask(project, counts) == [(1, 0), (2, 2)]


def test_what_an_analyst_adds_to_railrels_own_tables_is_kept_or_named(project):
    alter(
        project,
        """
        alter table runs add column "signed by" varchar default 'depot';
        create index by_asset on failures (asset);
        drop table window_owners;
        create table window_owners as select 'mine' as remark;
        """,
    )
    assert railrel("run", project) == 0
    assert ask(project, 'select "signed by" from runs order by run_number') == [("depot",), (None,)]
    assert ask(project, "select index_name from duckdb_indexes()") == [("by_asset",)]
    (warning,) = warnings_on(project, "analysts_tables")
    kept = re.search(r"window_owners_kept_\d+", warning)[0]
    assert ask(project, f"from {kept}") == [("mine",)]


def test_a_target_for_no_group_is_refused(project, capsys):
    write_project(project, "targets: [{subsystem: dors, max_failure_rate: 1}]")
    assert railrel("run", project) == 1
    assert "line 3 (targets[1]): there is no group 'dors'. Did you mean 'doors'?" in (
        capsys.readouterr().err
    )


@pytest.mark.parametrize("command", ["run", "export"])
def test_a_newer_database_is_refused_and_left_alone(project, capsys, command):
    alter(project, "update runs set format_version = 99")
    before = published_bytes(project)
    assert railrel(command, project) == 1
    assert "format version 99 is newer" in capsys.readouterr().err
    assert published_bytes(project) == before


def test_a_file_that_is_not_ours_is_not_overwritten(project, capsys):
    alter(project, "drop table runs")
    assert railrel("run", project) == 1
    assert "is not a database that railrel wrote" in capsys.readouterr().err


def test_an_older_database_is_migrated(project, monkeypatch):
    alter(project, "alter table parameter_history rename mtbf to mean_time")
    monkeypatch.setattr(published, "FORMAT_VERSION", 2)
    monkeypatch.setattr("railrel.steps.publish.history.FORMAT_VERSION", 2)
    monkeypatch.setitem(
        published.MIGRATIONS, 1, "alter table published.parameter_history rename mean_time to mtbf"
    )
    assert railrel("run", project) == 0
    old, new = ask(
        project,
        "select list(mtbf order by subsystem) from parameter_history group by run_number",
    )
    assert old == new


def test_a_newer_project_file_is_refused(project, capsys):
    write_project(project, "format_version: 99\nnew_setting: 1")
    assert railrel("run", project) == 1
    assert "format version 99 is newer" in capsys.readouterr().err


def test_an_older_project_file_is_migrated_in_memory(project, monkeypatch):
    def rename_level(data):
        return {("confidence" if key == "level" else key): value for key, value in data.items()}

    write_project(project, "level: 0.8")
    monkeypatch.setattr(versions, "FORMAT_VERSION", 2)
    monkeypatch.setitem(versions.MIGRATIONS, 1, rename_level)
    assert load_project(project).settings.confidence == 0.8
    assert "level: 0.8" in (project / "project.yaml").read_text()


@pytest.mark.parametrize("module", [published, versions])
def test_every_older_format_has_its_migration(module):
    assert sorted(module.MIGRATIONS) == list(range(1, module.FORMAT_VERSION))
