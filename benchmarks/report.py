"""The size of the report and the time it takes, for a small log and for thousands of groups."""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from benchmarks.national_log import write_national_log
from railrel.project.settings import load_project
from railrel.report import write_report
from railrel.steps.runner import all_stages
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse


def _measure(folder: Path, rows: int, assets: int, is_split: bool) -> str:
    log = folder / f"{rows}.csv"
    write_national_log(log, rows, assets)
    frame = pl.read_csv(log)
    if is_split:
        frame.with_columns(component="cause").write_csv(log)
    else:
        frame.with_columns(subsystem=pl.col("cause").str.tail(1)).write_csv(log)
    project = load_project(log)
    run = Run(project, Warehouse.create(), folder)
    started = time.process_time()
    for stage in all_stages():
        stage.build(run)
    built = time.process_time()
    write_report(run.warehouse, project, page := folder / "report.html")
    seconds = time.process_time() - built
    return (
        f"{rows:,} failures in {run.warehouse.row_count('groups'):,} groups: "
        f"{page.stat().st_size / 1e6:.2f} MB in {seconds:.2f} CPU s, "
        f"{seconds / (built - started):.0%} of the time that the tables took"
    )


def main() -> None:
    large = 20_000 if "--quick" in sys.argv else 500_000
    with TemporaryDirectory() as folder:
        print(_measure(Path(folder), 2_000, 20, is_split=False))
        print(_measure(Path(folder), large, 200, is_split=True))


if __name__ == "__main__":
    main()
