"""The Toronto example, built once for all the tests that read it."""

import shutil
from functools import cache
from pathlib import Path

from tests.pipeline_runs import build_tables
from tests.shared_data import DATA

EXAMPLE = Path(__file__).parents[1] / "examples" / "toronto-subway"


def toronto_run(tmp_path_factory):
    return toronto_built_in(tmp_path_factory.getbasetemp() / "toronto-example")


@cache
def toronto_built_in(folder):
    folder.mkdir(exist_ok=True)
    shutil.copy(EXAMPLE / "project.yaml", folder)
    (folder / "data").symlink_to(DATA / "logs" / "toronto-subway")
    return build_tables(folder, "system_reliability", "service_ranking")
