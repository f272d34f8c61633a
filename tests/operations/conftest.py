import os
import shutil
import subprocess
from contextlib import ExitStack

import pytest


@pytest.fixture
def project(first_run, tmp_path):
    """A project of 40 failures that has run once."""
    return shutil.copytree(first_run, tmp_path / "project")


@pytest.fixture
def read_only():
    """Permissions do not bind root, so for root the folder is mounted over itself."""
    with ExitStack() as stack:

        def protect(folder):
            if os.geteuid():
                folder.chmod(0o555)
                stack.callback(folder.chmod, 0o755)
            elif subprocess.run(["mount", "--bind", "-r", folder, folder]).returncode:
                pytest.skip("root may not mount here")
            else:
                stack.callback(subprocess.run, ["umount", "--lazy", folder], check=True)

        yield protect
