import shutil

import pytest

from tests.pipeline_runs import railrel
from tests.small_project import write_project


@pytest.fixture(scope="session")
def first_run(tmp_path_factory):
    folder = write_project(tmp_path_factory.mktemp("first_run"))
    assert railrel("run", folder) == 0
    return folder


@pytest.fixture
def project(first_run, tmp_path):
    """A project of 40 failures that has run once."""
    return shutil.copytree(first_run, tmp_path / "project")
