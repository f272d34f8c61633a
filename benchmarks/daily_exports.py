"""What ten years of daily exports cost, against the same rows in one file. Whole runs."""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.national_log import write_national_log

_ROWS_A_FILE = 20


def write_projects(folder: Path, days: int) -> None:
    """`one` and `daily` hold the same simulated rows. `next.csv` is the day after."""
    for name in ("one", "daily"):
        (folder / name / "exports").mkdir(parents=True)
        (folder / name / "project.yaml").write_bytes(b"sources: exports\n")
    log = folder / "one/exports/log.csv"
    write_national_log(log, (days + 1) * _ROWS_A_FILE, assets=200, subsystems=10)
    header, *rows = log.read_bytes().splitlines(keepends=True)
    log.write_bytes(b"".join([header, *rows[:-_ROWS_A_FILE]]))
    for day in range(days + 1):
        path = folder / (f"daily/exports/day-{day}.csv" if day < days else "next.csv")
        path.write_bytes(b"".join([header, *rows[day * _ROWS_A_FILE :][:_ROWS_A_FILE]]))


def _timed(label: str, project: Path) -> tuple[float, float]:
    wall, cpu = time.perf_counter(), sum(os.times()[2:4])
    command = [sys.executable, "-m", "railrel", "run", str(project)]
    subprocess.run(command, check=True, capture_output=True)
    wall, cpu = time.perf_counter() - wall, sum(os.times()[2:4]) - cpu
    print(f"{label:<28}{wall:7.1f} s, {cpu:7.1f} s of CPU")
    return wall, cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one year, not ten")
    days = 365 if parser.parse_args().quick else 3650
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_projects(folder, days)
        one = _timed(f"{days * _ROWS_A_FILE:,} rows in one file", folder / "one")
        daily = _timed(f"in {days:,} files", folder / "daily")
        _timed("unchanged", folder / "daily")
        (folder / "next.csv").rename(folder / "daily/exports/next.csv")
        _timed("one more file", folder / "daily")
    print(f"daily / one file: {daily[0] / one[0]:.1f}, in CPU time {daily[1] / one[1]:.1f}")


if __name__ == "__main__":
    main()
