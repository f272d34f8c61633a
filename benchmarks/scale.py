"""Whole runs of `railrel run` against what they cannot avoid, each in a process of its own.

python -m benchmarks.scale [--quick | --rows N]
"""

import argparse
import compileall
import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

LIBRARIES = (
    "alembic, click, dagster, duckdb, filelock, great_expectations, jinja2, oxidd, pandas, polars, "
    "pyarrow, reliability.Fitters, scipy.optimize, scipy.stats, sqlalchemy"
)
BARE_LOAD = """
import sys, duckdb
with duckdb.connect(sys.argv[2]) as database:
    database.execute("create table log as from read_csv($path)", {"path": sys.argv[1]})
"""
WRITE_LOG = """
import sys, pathlib
from benchmarks.national_log import write_national_log
write_national_log(pathlib.Path(sys.argv[1]), *map(int, sys.argv[2:]))
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float


def measure(*arguments: object) -> Cost:
    """Wall time and peak memory of Python with these arguments."""
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    errors = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(errors.decode())
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(time.perf_counter() - start, usage.ru_maxrss * unit / 1e9)


def write_log(folder: Path, rows: int, assets: int = 20_000, subsystems: int = 50) -> Path:
    # In another process: a child's peak memory starts from its parent's.
    path = folder / f"{rows}-{subsystems}" / "log.csv"
    path.parent.mkdir()
    measure("-c", WRITE_LOG, path, rows, assets, subsystems)
    return path


def first_run(log: Path) -> Cost:
    shutil.rmtree(log.parent / "out", ignore_errors=True)
    return measure("-m", "railrel", "run", log)


def bare_load(log: Path) -> Cost:
    database = log.with_suffix(".duckdb")
    database.unlink(missing_ok=True)
    return measure("-c", BARE_LOAD, log, database)


def median_seconds(costs: tuple[Cost, ...]) -> float:
    return statistics.median(cost.seconds for cost in costs)


def small_log(folder: Path, subsystems: int, repeats: int) -> None:
    log = write_log(folder, 2_000, 20, subsystems)
    pairs = [(measure("-c", f"import {LIBRARIES}"), first_run(log)) for _ in range(repeats)]
    imports, run = map(median_seconds, zip(*pairs, strict=True))
    print(
        f"2,000 rows, {subsystems} subsystems: run {run:.1f} s, imports {imports:.1f} s, "
        f"ratio {run / imports:.2f} (2)"
    )


def large_log(folder: Path, rows: int, repeats: int) -> None:
    log, tenth = write_log(folder, rows), write_log(folder, rows // 10)
    rounds = [(bare_load(log), first_run(tenth), first_run(log)) for _ in range(repeats)]
    load, shorter, run = map(median_seconds, zip(*rounds, strict=True))
    memory = max(cost.gigabytes for *_, cost in rounds)
    print(f"{rows:,} rows: run {run:.1f} s, bare load {load:.1f} s, ratio {run / load:.1f} (10)")
    print(f"  peak memory {memory:.2f} GB (4)")
    print(f"  a tenth of the rows: {shorter:.1f} s, ratio {run / shorter:.1f} (12)")
    again = measure("-m", "railrel", "run", log)
    print(f"  again with nothing changed: {again.seconds:.1f} s, {again.gigabytes:.2f} GB")
    database = log.parent / "out" / "reliability.duckdb"
    cache = sum(file.stat().st_size for file in log.parent.glob("out/.railrel/cache/**/*"))
    print(
        f"  log {log.stat().st_size / 1e6:.0f} MB, cache {cache / 1e6:.0f} MB, "
        f"database {database.stat().st_size / 1e6:.0f} MB, "
        f"report {database.with_name('report.html').stat().st_size / 1e6:.1f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one round, a million rows")
    parser.add_argument("--rows", type=int, help="only the large log, once, with this many rows")
    given = parser.parse_args()
    print(f"{os.cpu_count()} cores. Simulated logs. Targets are in brackets.")
    # As an installer does, and as it has done for the libraries.
    for package in ("railrel", "railrel.pipelines"):
        compileall.compile_dir(str(files(package)), quiet=1)
    with TemporaryDirectory() as folder:
        if given.rows:
            large_log(Path(folder), given.rows, 1)
            return
        for subsystems in (5, 50):
            small_log(Path(folder), subsystems, 1 if given.quick else 5)
        large_log(Path(folder), 1_000_000 if given.quick else 10_000_000, 1 if given.quick else 3)


if __name__ == "__main__":
    main()
