"""Each step's seconds against those of another installation, on simulated logs.

python -m benchmarks.step_costs OTHER_PYTHON [--rounds N]
"""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.scale import write_log

LOGS = {
    "2,000 rows, 50 subsystems": (2_000, 20, 50),
    "200,000 rows, 3,000 groups": (200_000, 5_000, 50, 59),
    "2,000,000 rows, 50 subsystems": (2_000_000, 20_000, 50),
}


def step_seconds(python: str, log: Path) -> dict[str, float]:
    with TemporaryDirectory() as out:
        command = [python, "-m", "railrel", "run", str(log), "--out", out, "--json"]
        printed = subprocess.run(command, cwd=out, check=True, capture_output=True).stdout
    return {step["name"]: step["seconds"] for step in json.loads(printed)["steps"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other_python", help="of an environment with the release to compare with")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    for title, sizes in LOGS.items():
        with TemporaryDirectory() as folder:
            log = write_log(Path(folder) / "log" / "log.csv", *sizes)
            rounds = [
                [step_seconds(python, log) for python in (sys.executable, options.other_python)]
                for _ in range(options.rounds)
            ]
        print(title)
        for step in rounds[0][0]:
            seconds = statistics.median(own[step] for own, _ in rounds)
            ratio = statistics.median(own[step] / other[step] for own, other in rounds)
            print(f"  {step:14}{seconds:7.2f} s, {ratio:.2f} times the other", flush=True)


if __name__ == "__main__":
    main()
