"""What the first release stored and offered still works. Needs the repository's history."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tests.pipeline_runs import railrel
from tests.small_project import ask

pytestmark = pytest.mark.shipping

FORMAT_1 = "363c86e"
CHECKOUT = Path(__file__).resolve().parents[2]

# Its mean became that of the lives above zero.
WITHOUT_THE_NORMAL = {"model_fits": "where model != 'normal'"}
HISTORY = ("runs", "parameter_history")

PROGRAM = """
import json, dagster, polars, railrel
from railrel.pipelines import project_definitions

definitions = project_definitions("demo", prefix="north")
graph = definitions.resolve_asset_graph()
fitted = railrel.analyse(polars.DataFrame({"lifetime": [3, 5, 8, 13, 21, 34]}))
print(json.dumps([
    *(f"{node.key.to_user_string()} in {node.group_name}" for node in graph.asset_nodes),
    *(key.to_user_string() for key in graph.asset_check_keys),
    *(each.name for each in (*definitions.jobs, *definitions.sensors)),
    *definitions.resources, *railrel.__all__, *fitted,
    fitted["reliability_parameters"]["mtbf"][0],
]))
"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """A folder with the release's own demo, and a way to call the release's Python there."""
    folder = tmp_path_factory.mktemp("released")
    archive = subprocess.run(["git", "archive", FORMAT_1], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this clone lacks the commit {FORMAT_1}")
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
    for name in ("pipelines", "sql", "data_contracts"):
        (folder / name).rename(folder / "src" / "railrel" / name)
    python(folder, "-m", "railrel", "demo", is_old=True)
    return folder


def python(folder, *arguments, is_old):
    path = {"PYTHONPATH": str(folder / "src")} if is_old else {}
    command = [sys.executable, *arguments]
    done = subprocess.run(
        command, cwd=folder, env=os.environ | path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_its_project_and_database_carry_on_with_the_same_figures(released):
    demo = released / "demo"
    assert not (demo / "out/.railrel/steps").exists()
    with duckdb.connect(demo / "out/reliability.duckdb") as analyst:
        analyst.execute("create table depots as select 'north' as depot")
    before = {}
    for (table,) in ask(demo, "show tables"):
        names = [f'"{row[0]}"' for row in ask(demo, f"describe {table}") if row[0] != "is_cached"]
        rows = "where run_number = 1" if table in HISTORY else WITHOUT_THE_NORMAL.get(table, "")
        sql = f"select {', '.join(names)} from {table} {rows} order by all"
        before[sql] = ask(demo, sql)
    assert railrel("run", demo) == 0
    assert [sql for sql, rows in before.items() if ask(demo, sql) != rows] == []
    assert ask(demo, "select run_number from runs") == [(1,), (2,)]


def test_a_program_written_for_it_finds_every_name(released):
    old, new = (set(json.loads(python(released, "-c", PROGRAM, is_old=i))) for i in (True, False))
    assert old < new
