"""How long a national log takes from CSV to typed records, fresh and from the cache."""

import argparse
import resource
import sys
import time
from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from benchmarks.national_log import write_national_log
from railrel.project.settings import load_project
from railrel.steps.ingest.records import STAGE
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse


def _ingest(log: Path) -> None:
    project = load_project(log)
    STAGE.build(Run(project, Warehouse.create(), project.out / log.stem))


def _bare_load(log: Path) -> None:
    duckdb.connect().execute("create table log as from read_csv(?)", [str(log)])


def _timed(label: str, work: Callable[[Path], None], log: Path) -> float:
    wall, cpu = time.perf_counter(), time.process_time()
    work(log)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{label:<20}{wall:7.2f} s, {cpu:7.2f} s of CPU")
    return wall


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="1 million rows, not 10")
    rows = 1_000_000 if parser.parse_args().quick else 10_000_000
    with TemporaryDirectory() as folder:
        log, small = Path(folder, "log.csv"), Path(folder, "small.csv")
        # In a process of its own, so that its memory is not counted as the readers'.
        writer = get_context("spawn").Process(target=write_national_log, args=(log, rows))
        writer.start()
        writer.join()
        write_national_log(small, 100)
        print(f"{rows:,} simulated rows, {log.stat().st_size / 1e6:,.0f} MB")
        _timed("imports, 100 rows", _ingest, small)
        fresh = _timed("fresh", _ingest, log)
        _timed("from the cache", _ingest, log)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        bare = _timed("bare DuckDB load", _bare_load, log)
    gigabytes = peak / (1e9 if sys.platform == "darwin" else 1e6)
    print(f"fresh / bare load: {fresh / bare:.1f}; peak memory {gigabytes:.2f} GB")


if __name__ == "__main__":
    main()
