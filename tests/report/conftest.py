from pathlib import Path

import duckdb
import numpy as np
import pytest
import yaml

from railrel.warehouse.database import Warehouse
from tests.report.awkward import LABELS, PERSIAN, SCRIPT
from tests.report.pages import build_all, parse, report_of

_EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def demo_page(demo):
    return parse((demo / "out" / "report.html").read_text(encoding="utf-8"))


@pytest.fixture
def demo_tables(demo):
    with duckdb.connect(demo / "out" / "reliability.duckdb", read_only=True) as connection:
        yield Warehouse(connection)


def _quoted(text):
    return '"' + text.replace('"', '""') + '"'


@pytest.fixture(scope="session")
def awkward_run(tmp_path_factory):
    """Awkward labels wherever a user can put one, in all three layouts, with a fuzzy event tree."""
    folder, random = tmp_path_factory.mktemp("awkward"), np.random.default_rng(1)
    rows = [
        f"{moment},{','.join([_quoted(name)] * 4)},{random.integers(1, 9)}"
        for name in LABELS
        for moment in np.datetime64("2023-01-01T00:00") + random.integers(0, 500_000, 14)
    ]
    files = {
        "log.csv": ["failed_at,subsystem,component,asset,cause,delay_minutes", *rows],
        "ages.csv": ["asset,age", *(f"a,{1000 * n**0.3:.1f}" for n in range(1, 30))],
        "lives.csv": ["lifetime,event,subsystem", "5,0,unfailed", "7,1,once"],
    }
    files["log.csv"].append(f"{_quoted(SCRIPT)},x,x,x,x,1")
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    system = {
        "name": SCRIPT,
        "description": SCRIPT,
        "mission_time": 10,
        "diagram": {"all": {"parallel": [SCRIPT, PERSIAN]}},
        "blocks": {name: {"rate": 1e-9, "description": name} for name in (SCRIPT, PERSIAN)},
        "dependence": {f"{SCRIPT} twice": {"beta_factor": [SCRIPT, PERSIAN], "beta": 0.1}},
    }
    project = {
        "name": f"</title>{SCRIPT}",
        "description": SCRIPT,
        "sources": ["log.csv", {"path": "ages.csv", "subsystem": "engine"}, "lives.csv"],
        "systems": [system, str(_EXAMPLES / "derailment" / "model.yaml")],
    }
    (folder / "project.yaml").write_text(yaml.safe_dump(project), encoding="utf-8")
    return build_all(folder)


@pytest.fixture(scope="session")
def awkward_page(awkward_run):
    return report_of(awkward_run)
