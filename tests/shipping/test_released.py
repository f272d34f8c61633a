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

# All but what has been corrected. docs/operations.md gives the reasons, under Upgrades.
SAME_ROWS = {
    "runs": "run_number = 1",
    "parameter_history": "run_number = 1",
    "model_fits": "model != 'normal'",
    "getting_worse": "component is null",
    "run_notes": "level = 'warning' and not contains(message, 'Without `copies`')",
}
CHANGED_COLUMNS = {
    "source_files": {"is_cached"},
    "systems": {"reliability_lower", "reliability_upper"},
    "system_reliability": {"reliability_lower", "reliability_upper"},
    "run_notes": {"note_id"},
    "system_nodes": {"law"},
    "worst_assets": {"shrunk_rate_ratio"},
    "getting_worse": {"rate_against_average"},
}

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
        columns = [row[0] for row in ask(demo, f"describe {table}")]
        same = [f'"{name}"' for name in columns if name not in CHANGED_COLUMNS.get(table, ())]
        rows = SAME_ROWS.get(table, "true")
        for sql in (
            f"select {', '.join(same)} from {table} where {rows} order by all",
            f"select column_name, column_type from (describe {table}) limit {len(columns)}",
        ):
            before[sql] = ask(demo, sql)
    assert railrel("run", demo) == 0
    old_basis = demo / "old-basis.yaml"
    old_basis.write_text((demo / "project.yaml").read_text() + "rate_basis: model\n")
    assert railrel("run", old_basis) == 0
    assert [sql for sql, rows in before.items() if ask(demo, sql) != rows] == []
    assert ask(demo, "select run_number from runs") == [(1,), (2,), (3,)]


def test_a_program_written_for_it_finds_every_name(released):
    old, new = (set(json.loads(python(released, "-c", PROGRAM, is_old=i))) for i in (True, False))
    assert old < new
