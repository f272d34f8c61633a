"""Whole runs of `railrel run` against what they cannot avoid, each in a process of its own.

python -m benchmarks.scale [small] [large] [groups] [--rounds N] [--rows N]
"""

import argparse
import compileall
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections import defaultdict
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
PROJECT = """
sources: exports
systems:
  name: network
  mission_time: 24
  blocks: {{east: {{fitted: subsystem 1}}, west: {{fitted: subsystem 2}}}}
  diagram: {{routes: {{parallel: [east, west]}}}}
  dependence: {{both: {{beta_factor: [east, west], beta: {beta}}}}}
allocation: {{alternatives: alternatives.csv, budget: {budget}}}
"""
ALTERNATIVES = "subsystem,alternative,mtbf,cost,delay\n" + "".join(
    f"subsystem {number},old,1000,1,9\nsubsystem {number},new,2000,3,4\n" for number in range(1, 6)
)
DAYS = 3_650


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


def write_log(path: Path, rows: int, *sizes: int) -> Path:
    # In another process: a child's peak memory starts from its parent's.
    path.parent.mkdir(parents=True)
    measure("-c", WRITE_LOG, path, rows, *sizes)
    return path


def run(path: Path) -> Cost:
    return measure("-m", "railrel", "run", path)


def first_run(path: Path) -> Cost:
    shutil.rmtree((path if path.is_dir() else path.parent) / "out", ignore_errors=True)
    return run(path)


def bare_load(log: Path, database: Path) -> Cost:
    database.unlink(missing_ok=True)
    return measure("-c", BARE_LOAD, log, database)


def compare(costs: dict[str, list[Cost]], name: str, yardstick: str, target: float) -> None:
    """Medians of the times, and of each round's own ratio."""
    seconds = [[cost.seconds for cost in costs[each]] for each in (name, yardstick)]
    ratios = [own / other for own, other in zip(*seconds, strict=True)]
    own, other = map(statistics.median, seconds)
    print(
        f"  {name}: {own:.1f} s, {statistics.median(ratios):.2f} ({target}) times {yardstick} "
        f"at {other:.1f} s; from {min(ratios):.2f} to {max(ratios):.2f}"
    )


def small_log(folder: Path, subsystems: int, rounds: int) -> None:
    log = write_log(folder / f"small-{subsystems}" / "log.csv", 2_000, 20, subsystems)
    costs = defaultdict(list)
    for _ in range(rounds):
        costs["the imports"].append(measure("-c", f"import {LIBRARIES}"))
        costs["a first run"].append(first_run(log))
        costs["unchanged"].append(run(log))
    print(f"2,000 rows, {subsystems} subsystems")
    compare(costs, "a first run", "the imports", 1.4)
    compare(costs, "unchanged", "a first run", 0.25)


def write_next_day(path: Path, rows: int) -> None:
    """A day's share of the log, with new ids, on the day after it ends."""
    lines = [
        f"{rows + n + 1},2024-12-29 {n % 24:02}:{n % 60:02}:00,unit-{n * 7 % 20_000:05},"
        f"subsystem {n % 50 + 1},C{100 + n % 40},5\n"
        for n in range(rows // DAYS)
    ]
    path.write_text("record_id,failed_at,asset,subsystem,cause,delay_minutes\n" + "".join(lines))


def large_log(folder: Path, rows: int, rounds: int) -> None:
    project = folder / "large"
    log = write_log(project / "exports" / "log.csv", rows)
    next_day, settings = log.with_name("next-day.csv"), project / "project.yaml"
    (project / "alternatives.csv").write_text(ALTERNATIVES)
    costs = defaultdict(list)
    for _ in range(rounds):
        next_day.unlink(missing_ok=True)
        settings.write_text(PROJECT.format(beta=0.1, budget=9))
        costs["a bare load"].append(bare_load(log, folder / "bare.duckdb"))
        costs["a first run"].append(first_run(project))
        costs["unchanged"].append(run(project))
        settings.write_text(PROJECT.format(beta=0.2, budget=9))
        costs["another beta"].append(run(project))
        settings.write_text(PROJECT.format(beta=0.2, budget=11))
        costs["another budget"].append(run(project))
        write_next_day(next_day, rows)
        costs["one more day"].append(run(project))
    print(f"{rows:,} rows, 20,000 assets, 50 subsystems")
    compare(costs, "a first run", "a bare load", 5)
    print(
        f"  peak memory: {max(c.gigabytes for each in costs.values() for c in each):.2f} GB (2.5)"
    )
    compare(costs, "unchanged", "a first run", 0.1)
    compare(costs, "another beta", "a first run", 0.2)
    compare(costs, "another budget", "a first run", 0.2)
    compare(costs, "one more day", "a first run", 0.5)
    sizes = {
        "log": "exports/*",
        "cache": "out/.railrel/cache/**/*",
        "stores": "out/.railrel/steps/*",
        "database": "out/*.duckdb",
    }
    for name, pattern in sizes.items():
        print(f"  {name}: {sum(f.stat().st_size for f in project.glob(pattern)) / 1e6:.0f} MB")


def many_groups(folder: Path) -> None:
    cost = first_run(write_log(folder / "groups" / "log.csv", 200_000, 5_000, 50, 59))
    print("200,000 rows, 5,000 assets, 3,000 groups")
    print(f"  a first run: {cost.seconds:.1f} s, peak memory {cost.gigabytes:.2f} GB (2.5)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["small", "large", "groups"])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--rows", type=int, default=10_000_000, help="of the large log")
    given = parser.parse_args()
    print(f"{os.cpu_count()} cores. Simulated logs. Targets are in brackets.")
    # As an installer does, and as it has done for the libraries.
    for package in ("railrel", "railrel.pipelines"):
        compileall.compile_dir(str(files(package)), quiet=1)
    with TemporaryDirectory() as folder:
        if "small" in given.cases:
            for subsystems in (5, 50):
                small_log(Path(folder), subsystems, given.rounds)
        if "large" in given.cases:
            large_log(Path(folder), given.rows, given.rounds)
        if "groups" in given.cases:
            many_groups(Path(folder))


if __name__ == "__main__":
    main()
