"""How often the 95% bounds on a system's reliability hold the truth, on simulated logs."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from scipy import special

from railrel.project.settings import load_project
from railrel.steps.fitted_models import load_fitted_models
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import Run
from railrel.systems.binding import bind, drawn_model
from railrel.systems.model import Event, FittedGroup, Gate, SystemModel
from railrel.systems.parameter_draws import with_stated_bounds
from railrel.systems.results.bounds import bounds
from railrel.systems.results.solver import Solver
from railrel.warehouse.database import Warehouse

_ASSETS, _END, _MISSION, _DRAWS = 5, 1000.0, 20.0, 2000


class Coverage(NamedTuple):
    logs: int
    too_low: float
    """The share of logs whose bounds lie wholly below the truth."""
    too_high: float


class Process(NamedTuple):
    ages: Callable[[np.random.Generator], np.ndarray]
    """One asset's failures, to beyond the end of observation."""
    reliability: float
    """The true chance that one asset in service gets through the mission."""


def steady(failures: float) -> Process:
    """`failures` is the mean count of the whole group."""
    mean = _ASSETS * _END / failures
    return Process(lambda random: random.exponential(mean, 80).cumsum(), math.exp(-_MISSION / mean))


def wearing(failures: float, shape: float = 2.5) -> Process:
    scale = _ASSETS * _END / failures / math.gamma(1 + 1 / shape)
    in_service = special.gammaincc(1 / shape, (_MISSION / scale) ** shape)
    return Process(lambda random: scale * random.weibull(shape, 80).cumsum(), in_service)


def worsening(failures: float, shape: float = 2.0) -> Process:
    count = failures / _ASSETS
    ahead = count * ((1 + _MISSION / _END) ** shape - 1)
    return Process(
        lambda random: _END * (random.exponential(size=80).cumsum() / count) ** (1 / shape),
        math.exp(-ahead),
    )


SYSTEMS = {
    "Parallel pair, 30 failures each": ("parallel", [steady(30)] * 2),
    "Parallel pair, 6 failures each": ("parallel", [steady(6)] * 2),
    "Ten in series, 8 failures each": ("series", [steady(8)] * 10),
    "Wearing pair in parallel, 60 each": ("parallel", [wearing(60)] * 2),
    "Worsening pair in series, 60 each": ("series", [worsening(60)] * 2),
    "One of each kind in series, 60 each": ("series", [steady(60), wearing(60), worsening(60)]),
}


def coverage(kind: str, blocks: list[Process], logs: int, folder: Path) -> Coverage:
    """Of the bounds on `blocks` in series or in parallel.

    Each log goes through the pipeline's own tests and choice of model. One in which a block never
    fails has no estimate, and is not counted.
    """
    _write_logs(folder / "log.csv", blocks, logs)
    project = load_project(folder / "log.csv")
    run = Run(project, Warehouse.create(), folder)
    run_stages(stages_for(["reliability_parameters", "availability"]), run)
    fitted = {key: with_stated_bounds(fit, 0.95) for key, fit in load_fitted_models(run).items()}
    each = np.array([block.reliability for block in blocks])
    truth = each.prod() if kind == "series" else 1 - (1 - each).prod()
    found = []
    for log in range(logs):
        names = tuple(f"log {log} block {block}" for block in range(len(blocks)))
        events = {name: Event(name, FittedGroup(name)) for name in names}
        model = bind(SystemModel("", events, {"top": Gate("top", kind, names)}), fitted)
        if all(event.law for event in model.events.values()):
            drawn = drawn_model(model, fitted, _DRAWS, seed=1)
            limits = bounds(
                Solver(model, ["top"]), drawn, _DRAWS, np.array([_MISSION]), 0.95, False
            )
            found.append(limits.ravel())
    lower, upper = np.transpose(found)
    return Coverage(len(found), np.mean(~(upper >= truth)), np.mean(~(lower <= truth)))


def _write_logs(path: Path, blocks: list[Process], logs: int) -> None:
    random = np.random.default_rng(1)
    lines = ["subsystem,asset,age,event"]
    for log, block, asset in np.ndindex(logs, len(blocks), _ASSETS):
        unit = f"log {log} block {block},unit {asset}"
        lines += [f"{unit},{age:.6f},1" for age in blocks[block].ages(random) if age < _END]
        lines.append(f"{unit},{_END},0")
    path.write_text("\n".join(lines), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="100 logs a system, not 500")
    logs = 100 if parser.parse_args().quick else 500
    print(f"{'system':<38}{'logs':>6}{'covered':>9}{'too low':>9}{'too high':>10}")
    for name, (kind, blocks) in SYSTEMS.items():
        with TemporaryDirectory() as folder:
            count, low, high = coverage(kind, blocks, logs, Path(folder))
        print(f"{name:<38}{count:>6}{1 - low - high:>9.1%}{low:>9.1%}{high:>10.1%}")


if __name__ == "__main__":
    main()
