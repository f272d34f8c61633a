"""How long `railrel solve` takes from start to exit, on the published cases and two lives."""

import argparse
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

_EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
_CASES = ("khorasan", "rear-end", "axle-counter", "derailment")
# Of these, only the gamma needs SciPy.
_LIVES = ("weibull", "gamma")


def _timed(arguments: list[str], environment: dict[str, str]) -> tuple[float, float]:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="3 runs of each, not 11")
    repeats = 3 if parser.parse_args().quick else 11
    commands = {"import numpy": ["-c", "import numpy"]}
    for case in _CASES:
        commands[f"solve {case}"] = ["-m", "railrel", "solve", str(_EXAMPLES / case / "model.yaml")]
    with TemporaryDirectory() as cache:
        for life in _LIVES:
            file = Path(cache, f"{life}.yaml")
            file.write_text(
                f"top: a\nblocks: {{a: {{distribution: {life}, shape: 2, scale: 9e3}}}}",
                encoding="utf-8",
            )
            commands[f"solve {life}"] = ["-m", "railrel", "solve", str(file)]
        # An installation has its bytecode; a checkout may not. The first round writes it.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        rounds = [
            [_timed(arguments, environment) for arguments in commands.values()]
            for _ in range(repeats + 1)
        ]
    for label, times in zip(commands, zip(*rounds[1:], strict=True), strict=True):
        wall, cpu = map(median, zip(*times, strict=True))
        print(f"{label:<20}{wall:6.2f} s, {cpu:5.2f} s of CPU")


if __name__ == "__main__":
    main()
