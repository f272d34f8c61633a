"""The 43 Aralia fault trees through `railrel solve`, side by side with SCRAM. Times are CPU time.

Exits with status 1 if a probability or a count of cut sets differs from the expected one.
"""

import argparse
import csv
import io
import json
import math
import os
import resource
import shutil
import subprocess
import sys
import time
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

from railrel.cli.main import main as railrel
from tests.shared_data import DATA

FOLDER = DATA / "aralia"
# SCRAM's fastest way to the exact probability.
SCRAM = ["scram", "--bdd", "--probability", "true", "--limit-order", "1"]
RAILREL = [sys.executable, "-c", "from railrel.cli.main import main; main()"]
PROBABILITY_ONLY = ["solve", "--json", "--no-cut-sets"]
QUICK_MOST_BYTES = 20_000


class Finished(NamedTuple):
    seconds: float
    megabytes: float
    is_solved: bool
    output: str


class Runner(NamedTuple):
    timeout: int
    environment: dict[str, str]

    def run(self, command: list[str], tree: Path) -> Finished:
        with TemporaryFile("w+", encoding="utf-8") as output:
            process = subprocess.Popen(
                [*command, str(tree)],
                stdout=output,
                stderr=output,
                env=self.environment,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (self.timeout,) * 2),
            )
            _, process.returncode, usage = os.wait4(process.pid, 0)
            output.seek(0)
            return Finished(
                usage.ru_utime + usage.ru_stime,
                usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
                process.returncode == 0,
                output.read().strip() or f"stopped after {self.timeout} s",
            )


def seconds_in_this_process(tree: Path) -> float:
    start = time.process_time()
    try:
        with redirect_stdout(io.StringIO()):
            railrel([*PROBABILITY_ONLY, str(tree)])
    except SystemExit as stop:
        if stop.code:
            raise
    return time.process_time() - start


def verdicts(finished: Finished, expected: dict[str, str]) -> tuple[str, str]:
    """Of the probability, which is known to six digits, and of the count of cut sets."""
    if not finished.is_solved:
        return "none", "none"
    (top,) = json.loads(finished.output)["top_events"]

    def verdict(found: float | None, known: str, tolerance: float) -> str:
        if found is None or not known:
            return "none" if found is None else "unknown"
        return "right" if math.isclose(found, float(known), rel_tol=tolerance) else "WRONG"

    return (
        verdict(top["probability"], expected["probability"], 1e-5),
        verdict(top["cut_set_count"], expected["cut_sets"], 0),
    )


def check_results(trees: dict[Path, dict[str, str]], runner: Runner) -> bool:
    print("railrel solve --json, a process for each tree")
    print(f"{'tree':<10}{'s':>7}{'MB':>7}  {'probability':<13}cut sets")
    results, slowest = [], 0.0
    for tree, expected in trees.items():
        finished = runner.run([*RAILREL, "solve", "--json"], tree)
        probability, count = verdicts(finished, expected)
        results.append((probability, count))
        figures = f"{finished.seconds:7.2f}{finished.megabytes:7.0f}"
        print(f"{tree.stem:<10}{figures}  {probability:<13}{count}")
        if finished.is_solved:
            slowest = max(slowest, finished.seconds)
        else:
            print(f"  {finished.output}")
    probabilities, counts = zip(*results, strict=True)
    known_counts = sum(bool(expected["cut_sets"]) for expected in trees.values())
    print(
        f"Right: {probabilities.count('right')} of {len(trees)} probabilities and "
        f"{counts.count('right')} of {known_counts} known counts; the slowest in {slowest:.1f} s\n"
    )
    return "WRONG" not in probabilities + counts


def compare_with_scram(trees: list[Path], runner: Runner) -> None:
    print("The probability alone, in s")
    print(f"{'tree':<10}{'SCRAM':>10}{'one process':>14}{'per process':>14}")
    seconds_in_this_process(trees[0])  # The imports.
    rows = []
    for tree in trees:
        scram = runner.run(SCRAM, tree)
        ours = runner.run([*RAILREL, *PROBABILITY_ONLY], tree) if scram.is_solved else scram
        if not ours.is_solved:
            print(f"{tree.stem:<10}{'railrel' if scram.is_solved else 'SCRAM'}: {ours.output}")
            continue
        rows.append((scram.seconds, seconds_in_this_process(tree), ours.seconds))
        print("{:<10}{:10.3f}{:14.3f}{:14.3f}".format(tree.stem, *rows[-1]))
    if rows:
        theirs, together, apart = map(sum, zip(*rows, strict=True))
        print(f"{f'all {len(rows)}':<10}{theirs:10.2f}{together:14.2f}{apart:14.2f}")
        print(f"{'/ SCRAM':<20}{together / theirs:14.2f}{apart / theirs:14.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the small trees")
    parser.add_argument("--timeout", type=int, default=40, help="CPU seconds for a railrel run")
    parser.add_argument("--scram-timeout", type=int, default=20, help="0 leaves SCRAM out")
    options = parser.parse_args()
    if not FOLDER.is_dir():
        sys.exit(f"{FOLDER} is absent. Set RAILREL_REFERENCE_DATA to the folder that holds aralia.")
    with (FOLDER / "expected.csv").open(encoding="utf-8") as file:
        trees = {FOLDER / f"{row['tree']}.xml": row for row in csv.DictReader(file)}
    if options.quick:
        trees = {tree: row for tree, row in trees.items() if tree.stat().st_size < QUICK_MOST_BYTES}
    with TemporaryDirectory() as bytecode:
        # An installed package has its bytecode, which a checkout may lack. The first run makes it.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        runner = Runner(options.timeout, environment)
        runner.run([*RAILREL, "solve", "--json"], next(iter(trees)))
        is_right = check_results(trees, runner)
        if not shutil.which(SCRAM[0]):
            print("SCRAM is not installed, so there is no comparison.")
        elif options.scram_timeout:
            compare_with_scram(list(trees), runner._replace(timeout=options.scram_timeout))
    sys.exit(0 if is_right else 1)


if __name__ == "__main__":
    main()
