"""Whatever happens to a run, the published results are whole and the next run works."""

import shutil
import signal
import subprocess
import tempfile
from functools import partial

import dagster as dg
import duckdb
import pytest
from filelock import FileLock

from tests.pipeline_runs import railrel
from tests.processes import Command, die_on, limit_file_size, pause_on, wait_until
from tests.small_project import ask, connect, published_bytes, write_export, write_project

FAILURES = "select count(*) from failures"


def test_kill_9_at_each_step_leaves_the_last_results_and_the_next_run_works(project, tmp_path):
    before = published_bytes(project)
    write_export(project, 2023)
    for event, path in [
        ("open", "2023.csv"),
        ("os.rename", "ingest.tmp"),
        ("open", "judged_records.sql"),
        ("os.rename", "work/reliability.duckdb"),
        ("open", "run_parameters.sql"),
        ("open", "work/report.html"),
        ("os.rename", "out/reliability.duckdb.wal"),
    ]:
        run = Command(tmp_path, "run", project, prepare=partial(die_on, event, path))
        assert run.wait() == -signal.SIGKILL, run.output
        assert published_bytes(project) == before

    between_renames = partial(die_on, "os.rename", "work/report.html")
    assert Command(tmp_path, "run", project, prepare=between_renames).wait() == -signal.SIGKILL
    assert ask(project, FAILURES) == [(80,)]
    assert published_bytes(project)[1] == before[1]

    assert railrel("run", project) == 0
    assert published_bytes(project)[1] != before[1]
    with dg.DagsterInstance.from_config(str(project / "out/.railrel/dagster")) as instance:
        assert all(run.is_finished for run in instance.get_runs())
    assert ask(project, "select run_number from runs") == [(1,), (2,), (3,)]


def test_ctrl_c_ends_a_run_quietly(project, tmp_path):
    before = published_bytes(project)
    interrupt = partial(die_on, "open", "judged_records.sql", signal.SIGINT)
    run = Command(tmp_path, "run", project, "--force", prepare=interrupt)
    assert run.wait() == 130
    assert "Traceback" not in run.output
    assert published_bytes(project) == before


def test_kill_9_while_the_first_run_sets_up_dagster(tmp_path):
    project = write_project(tmp_path / "new")
    run = Command(tmp_path, "run", project, prepare=partial(die_on, "os.rename", "dagster-new"))
    assert run.wait() == -signal.SIGKILL
    assert railrel("run", project) == 0
    assert ask(project, FAILURES) == [(40,)]


def test_a_file_that_cannot_grow(project, tmp_path):
    before = published_bytes(project)
    size = len(before[0]) // 2
    run = Command(tmp_path, "run", project, "--force", prepare=partial(limit_file_size, size))
    assert run.wait() == 1
    assert "no room" in run.output
    assert "Traceback" not in run.output
    assert published_bytes(project) == before


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", disk]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("a small disk can be mounted only by root, on Linux")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_a_step_that_must_build_on_another_disk(project, small_disk, monkeypatch):
    project = project.rename(project.with_name("why?"))
    monkeypatch.setattr(tempfile, "tempdir", str(small_disk))
    write_export(project, 2023)
    assert railrel("run", project) == 0
    assert ask(project, "select run_number from runs") == [(1,), (2,)]
    assert {path.name for path in (project / "out").iterdir()} == {
        *(".railrel", "reliability.duckdb", "report.html")
    }


def test_a_full_disk(project, small_disk, tmp_path):
    project = shutil.copytree(project, small_disk / "project")
    before = published_bytes(project)
    write_export(project, 2023)
    filler = small_disk / "filler"
    for room in (0, 300_000, len(before[0]) // 2):
        filler.unlink(missing_ok=True)
        filler.write_bytes(bytes(shutil.disk_usage(small_disk).free - room))
        run = Command(tmp_path, "run", project)
        assert run.wait() == 1
        assert "no room" in run.output
        assert "Traceback" not in run.output
        assert published_bytes(project) == before
    filler.unlink()
    assert Command(tmp_path, "run", project).wait() == 0
    assert ask(project, FAILURES) == [(80,)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("failed_at,asset,subsystem\n" + "never,car 1,doors\n" * 30, "never"),
        ("colour,shape\nred,round\n", "2023.csv"),
    ],
    ids=["too many bad rows", "bad file"],
)
def test_bad_input_blocks_the_run(project, tmp_path, content, cause):
    before = published_bytes(project)
    write_export(project, 2023).write_text(content)
    (project / "project.yaml").write_text("sources: [exports/2022.csv, exports/2023.csv]")
    run = Command(tmp_path, "run", project)
    assert run.wait() == 1
    assert cause in run.output
    assert "Traceback" not in run.output
    assert published_bytes(project) == before


def test_two_runs_at_once_take_turns(project, tmp_path):
    flag = tmp_path / "paused"
    pause = partial(pause_on, "open", "work/report.html", flag)
    first = Command(tmp_path, "run", project, "--force", prepare=pause)
    wait_until(flag.exists)
    second = Command(tmp_path, "run", project)
    wait_until(lambda: "Waiting for another run" in second.output)
    flag.unlink()
    assert (first.wait(), second.wait()) == (0, 0)
    assert "Nothing has changed" in second.output
    assert ask(project, "select run_number from runs") == [(1,), (2,)]


def test_a_run_does_not_wait_for_ever(project, tmp_path):
    write_project(project, "lock_timeout_seconds: 0.2")
    with FileLock(project / "out" / ".railrel" / "lock"):
        run = Command(tmp_path, "run", project)
        assert run.wait() == 1
    assert "another run still holds this folder" in run.output


def test_an_analyst_neither_blocks_a_run_nor_sees_half_of_one(project, tmp_path):
    write_export(project, 2023)
    both = "select (select count(*) from failures), sum(failures) from subsystem_overview"
    with connect(project) as analyst:
        run = Command(tmp_path, "run", project)
        wait_until(
            lambda: analyst.execute(both).fetchall() != [(40, 40)] or not run.process.is_alive()
        )
        assert run.wait() == 0
        assert analyst.execute(both).fetchall() == [(40, 40)]
    assert ask(project, both) == [(80, 80)]


def test_an_analyst_who_writes_does_not_block_a_run_and_keeps_their_tables(project, tmp_path):
    write_export(project, 2023)
    with duckdb.connect(project / "out" / "reliability.duckdb") as analyst:
        analyst.execute("create table depots as select 'car 1' as asset, 'north' as depot")
        analyst.execute("create view by_depot as from failures join depots using (asset)")
        run = Command(tmp_path, "run", project)
        assert run.wait() == 0, run.output
    assert ask(project, FAILURES) == [(80,)]
    assert ask(project, "select distinct depot from by_depot") == [("north",)]


def test_a_fault_of_railrel_is_shown_as_it_is(project, monkeypatch):
    before = published_bytes(project)
    monkeypatch.setattr("railrel.operations.publishing.assemble", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        railrel("run", project, "--force")
    assert published_bytes(project) == before


def test_a_log_of_writes_to_an_earlier_file_does_not_stop_a_run(project, tmp_path):
    with duckdb.connect(tmp_path / "earlier.duckdb") as analyst:
        analyst.execute("create table failures as select 1 as wrong")
        shutil.copy(tmp_path / "earlier.duckdb.wal", project / "out" / "reliability.duckdb.wal")
    assert railrel("run", project) == 0
    assert ask(project, "select run_number from runs") == [(1,), (2,)]
