"""railrel installed outside the checkout. Needs uv and a package index: `make wheel-check`."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.dagster_ui import assets, run_statuses, serving
from tests.small_project import ask

pytestmark = pytest.mark.shipping

CHECKOUT = Path(__file__).resolve().parents[2]

READ_EVERYTHING = """
import sys, duckdb
assert duckdb.__version__.startswith("1.4.")
database = duckdb.connect(sys.argv[1], read_only=True)
for (table,) in database.execute("show tables").fetchall():
    print(table, len(database.execute(f"from {table}").fetchall()))
"""


def call(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(folder, *requirements):
    call("uv", "venv", "--python", sys.executable, "env", folder=folder)
    call("uv", "pip", "install", "--python", "env", *requirements, folder=folder)
    return folder / "env" / "bin"


def from_wheel(folder):
    # Built from a clone, so that a file that was never committed is missed here.
    call("git", "clone", "--quiet", CHECKOUT, "clone", folder=folder)
    call("uv", "build", "--python", sys.executable, "--out-dir", "dist", "clone", folder=folder)
    (wheel,) = folder.glob("dist/*.whl")
    return wheel


def from_git(folder):
    return f"railrel @ git+{CHECKOUT.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_demo_and_ui_work(tmp_path, source):
    locked = ["--constraint", CHECKOUT / "requirements.lock"]
    railrel = install(tmp_path, source(tmp_path), "--compile-bytecode", *locked) / "railrel"
    assert "0.55588" in call(railrel, "demo", folder=tmp_path)
    assert "55.59%" in (tmp_path / "demo/out/report.html").read_text(encoding="utf-8")
    with serving([railrel], tmp_path / "demo", tmp_path / "ui.log") as address:
        assert "system_reliability" in assets(address)
        assert run_statuses(address) == ["SUCCESS"]


def test_duckdb_1_4_reads_every_table_and_view(demo, tmp_path):
    python = install(tmp_path, "duckdb==1.4.*") / "python"
    read = call(python, "-c", READ_EVERYTHING, demo / "out/reliability.duckdb", folder=tmp_path)
    assert read.splitlines() == [
        f"{table} {ask(demo, f'select count(*) from {table}')[0][0]}"
        for (table,) in ask(demo, "show tables")
    ]
