import os
from contextlib import redirect_stdout

import pytest
from filelock import FileLock

from tests.pipeline_runs import railrel
from tests.small_project import write_project


@pytest.fixture(scope="session")
def run_once(tmp_path_factory):
    """A folder that one test process fills by a command, and that all of them then read."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def folder_of(name, command):
        folder, done = base / name, base / f"{name}.done"
        with FileLock(base / f"{name}.lock"):
            if not done.exists():
                printed = base / f"{name}.txt"
                with printed.open("w", encoding="utf-8") as output, redirect_stdout(output):
                    assert command(folder) == 0
                done.touch()
        return folder

    return folder_of


@pytest.fixture(scope="session")
def demo(run_once):
    """The folder of `railrel demo`, to be read only. What it printed is in ../demo.txt."""
    return run_once("demo", lambda folder: railrel("demo", folder))


@pytest.fixture(scope="session")
def first_run(run_once):
    return run_once("small", lambda folder: railrel("run", write_project(folder)))
