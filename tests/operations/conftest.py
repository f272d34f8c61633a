import shutil

import pytest


@pytest.fixture
def project(first_run, tmp_path):
    """A project of 40 failures that has run once."""
    return shutil.copytree(first_run, tmp_path / "project")
