"""The pipeline's stages and the command line, run inside the test's own process."""

import pytest

from railrel.cli.main import main
from railrel.project.settings import load_project
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse


def new_run(path, columns=None):
    """A run on an empty database in memory, for a project folder or one log file."""
    project = load_project(path, columns=columns)
    cache = project.out / ".cache"
    cache.mkdir(parents=True, exist_ok=True)
    return Run(project, Warehouse.create(), cache)


def build_tables(path, *tables, columns=None):
    """Build and check `tables` and all that they need, without Dagster."""
    run = new_run(path, columns)
    run_stages(stages_for(tables), run)
    return run


def railrel(*arguments):
    """The exit status of the command; its output goes to `capsys`."""
    with pytest.raises(SystemExit) as stopped:
        main([str(argument) for argument in arguments])
    return stopped.value.code
