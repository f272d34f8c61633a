"""How often the 95% bounds on a system's figure hold the truth, on simulated logs.

Each log goes through the pipeline's own tests, choice of model and current rate.
"""

import argparse
import math
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from scipy import special

from benchmarks.beta_from_log import WINDOW_HOURS, YEAR, Scene, simulate
from railrel.project.settings import load_project
from railrel.steps.fitted_models import FITTED_TABLES, load_fitted_models
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import Run
from railrel.steps.systems.reliability.correlations import error_correlations
from railrel.systems.beta.estimate import estimate_beta
from railrel.systems.binding import bind
from railrel.systems.model import Beta, Dependence, Event, FittedGroup, Gate, SystemModel
from railrel.systems.results.bounds import bounds
from railrel.systems.results.solver import Solver
from railrel.systems.uncertainty import drawn_model
from railrel.warehouse.database import Warehouse

_ASSETS, _END, _MISSION, _DRAWS = 5, 1000.0, 20.0, 2000
_START, _SPAN = datetime(2020, 1, 2), 5 * YEAR
_DATED = "failed_at,subsystem,downtime"
_WINDOW = "observation: {from: 2020-01-02, through: 2024-12-30}"


class Coverage(NamedTuple):
    logs: int
    too_low: float
    """The share of logs whose bounds lie wholly below the truth."""
    too_high: float
    too_sure: float
    """The share whose bounds would miss the truth without the doubt that the scene is about."""
    widening: float
    """The median of how many times wider that doubt makes the bounds."""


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


def fits(kind: str, blocks: list[Process], logs: int, basis: str, folder: Path) -> Coverage:
    """`blocks` in series or in parallel, on age logs."""
    random = np.random.default_rng(1)
    lines = ["subsystem,asset,age,event"]
    for log, block, asset in np.ndindex(logs, len(blocks), _ASSETS):
        unit = f"{log}-{block},unit {asset}"
        lines += [f"{unit},{age:.6f},1" for age in blocks[block].ages(random) if age < _END]
        lines.append(f"{unit},{_END},0")
    run = _fitted(folder, basis, lines)
    each = np.array([block.reliability for block in blocks])
    truth = each.prod() if kind == "series" else 1 - (1 - each).prod()
    models = (_system(log, kind, len(blocks)) for log in range(logs))
    return _coverage((truth, _bounds(run, model), None) for model in models)


def beta_from_log(beta: float, failures: int, logs: int, basis: str, folder: Path) -> Coverage:
    """A parallel pair with `failures` each in five years."""
    random, lines, models = np.random.default_rng(1), [_DATED], []
    for log in range(logs):
        pair = simulate(Scene(failures=failures), beta, random)
        for block in (0, 1):
            lines += _dated(log, block, pair.failure_hour[pair.failure_member == block])
        found = estimate_beta(pair, WINDOW_HOURS)
        if found.beta is not None:
            known = Beta(found.beta, bounds=(found.lower, found.upper))
            models.append([_system(log, "parallel", 2, b) for b in (known, Beta(found.beta))])
    run, count = _fitted(folder, basis, lines, _WINDOW), failures / _SPAN * _MISSION
    truth = math.exp(-beta * count) * (1 - math.expm1(-(1 - beta) * count) ** 2)
    return _coverage((truth, *(_bounds(run, model) for model in both)) for both in models)


def mttr_from_log(repairs: int, sigma: float, logs: int, basis: str, folder: Path) -> Coverage:
    """A pair's availability. Of 300 failures each, `repairs` have a lognormal downtime."""
    random, lines = np.random.default_rng(1), [_DATED]
    for log, block in np.ndindex(logs, 2):
        hours = random.uniform(0, _SPAN, random.poisson(300))
        lines += _dated(log, block, hours, random.lognormal(-(sigma**2) / 2, sigma, repairs))
    run, load = _fitted(folder, basis, lines, _WINDOW), 300 / _SPAN
    fitted, found = run.once(load_fitted_models), []
    for log in range(logs):
        given = [fitted[f"{log}-{block}", None].mttr_hours for block in (0, 1)]
        models = (_system(log, "parallel", 2, mttrs=mttrs) for mttrs in (["log"] * 2, given))
        found.append((1 - (load / (1 + load)) ** 2, *(_bounds(run, m, True) for m in models)))
    return _coverage(found)


def moving_together(
    blocks: int, failures: int, drift: float, logs: int, basis: str, folder: Path
) -> Coverage:
    """Blocks in series, whose log rates share a random walk of the deviation `drift`."""
    random, lines, truths, steps = np.random.default_rng(1), [_DATED], [], 260
    for log in range(logs):
        level = np.exp(random.normal(0, drift / math.sqrt(steps), steps).cumsum())
        counts = failures * level / level.sum()
        truths.append(math.exp(-blocks * counts[-1] * steps / _SPAN * _MISSION))
        for block in range(blocks):
            step = np.repeat(np.arange(steps), random.poisson(counts))
            lines += _dated(log, block, (step + random.random(len(step))) * _SPAN / steps)
    run = _fitted(folder, basis, lines, _WINDOW)
    models = (_system(log, "series", blocks) for log in range(logs))
    return _coverage(
        (truth, _bounds(run, model), _bounds(run, model, is_independent=True))
        for truth, model in zip(truths, models, strict=True)
    )


def many_thin(
    blocks: int, failures: int, drift: float, logs: int, basis: str, folder: Path
) -> Coverage:
    """Blocks in series, each with a random walk of its own. Logs are fewer, as they are large."""
    random, lines, truths, steps = np.random.default_rng(1), [_DATED], [], 260
    for log in range(logs // 5):
        level = np.exp(random.normal(0, drift / math.sqrt(steps), (blocks, steps)).cumsum(axis=1))
        counts = failures * level / level.sum(axis=1, keepdims=True)
        truths.append(math.exp(-counts[:, -1].sum() * steps / _SPAN * _MISSION))
        for block in range(blocks):
            step = np.repeat(np.arange(steps), random.poisson(counts[block]))
            step = step if len(step) else random.integers(steps, size=1)
            lines += _dated(log, block, (step + random.random(len(step))) * _SPAN / steps)
    run = _fitted(folder, basis, lines, _WINDOW)
    models = (_system(log, "series", blocks) for log in range(len(truths)))
    return _coverage(
        (t, _bounds(run, model), None) for t, model in zip(truths, models, strict=True)
    )


def _dated(log: int, block: int, hours: np.ndarray, downtimes: Iterable[float] = ()) -> list[str]:
    timed = iter(downtimes)
    moments = (_START + timedelta(hours=hour) for hour in hours)
    return [f"{moment:%Y-%m-%d %H:%M:%S},{log}-{block},{next(timed, '')}" for moment in moments]


def _fitted(folder: Path, basis: str, lines: list[str], settings: str = "") -> Run:
    (folder / "log.csv").write_text("\n".join(lines), encoding="utf-8")
    settings = f"sources: log.csv\nrate_basis: {basis}\n{settings}"
    (folder / "project.yaml").write_text(settings, encoding="utf-8")
    run = Run(load_project(folder), Warehouse.create(), folder)
    run_stages(stages_for([*FITTED_TABLES, "period_reliability"]), run)
    return run


def _system(
    log: int, kind: str, blocks: int, beta: Beta | None = None, mttrs: list | None = None
) -> SystemModel:
    names = tuple(f"{log}-{block}" for block in range(blocks))
    events = {
        name: Event(name, FittedGroup(name, mttr=mttr))
        for name, mttr in zip(names, mttrs or [None] * blocks, strict=True)
    }
    groups = (Dependence("together", "beta_factor", names, beta),) if beta else ()
    return SystemModel("", events, {"top": Gate("top", kind, names)}, groups)


def _bounds(
    run: Run, model: SystemModel, with_repair: bool = False, is_independent: bool = False
) -> np.ndarray | None:
    """None if a block never failed, as it then has no estimate."""
    fitted = run.once(load_fitted_models)
    model = bind(model, fitted)
    if not all(event.law for event in model.events.values()):
        return None
    correlations = None if is_independent else error_correlations(run, model.fitted_groups())
    drawn = drawn_model(model, fitted, _DRAWS, 1, 0.95, correlations)
    times = np.array([_MISSION])
    return bounds(Solver(model, ["top"]), drawn, _DRAWS, times, 0.95, with_repair).ravel()


def _coverage(found: Iterable[tuple[float, np.ndarray | None, np.ndarray | None]]) -> Coverage:
    """From each log's truth, its bounds, and those without one doubt."""
    rows = [
        (truth, *limits, *(limits if narrower is None else narrower))
        for truth, limits, narrower in found
        if limits is not None
    ]
    truth, lower, upper, least, most = np.transpose(rows)
    too_sure = np.mean(~((least <= truth) & (truth <= most)))
    misses = np.mean(~(upper >= truth)), np.mean(~(lower <= truth)), too_sure
    return Coverage(len(rows), *misses, np.median((upper - lower) / (most - least)))


SCENES: dict[str, Callable[[int, str, Path], Coverage]] = {
    "Fits: parallel pair, 30 failures each": partial(fits, "parallel", [steady(30)] * 2),
    "Fits: parallel pair, 6 each": partial(fits, "parallel", [steady(6)] * 2),
    "Fits: ten in series, 8 each": partial(fits, "series", [steady(8)] * 10),
    "Fits: wearing pair in parallel, 60 each": partial(fits, "parallel", [wearing(60)] * 2),
    "Fits: worsening pair in series, 60 each": partial(fits, "series", [worsening(60)] * 2),
    "Fits: one of each kind in series, 60 each": partial(
        fits, "series", [steady(60), wearing(60), worsening(60)]
    ),
    **{
        f"Beta: {beta}, {failures} failures each": partial(beta_from_log, beta, failures)
        for failures in (20, 60, 300)
        for beta in (0, 0.02, 0.1, 0.3)
    },
    **{
        f"MTTR: {repairs} repairs, sigma {sigma}": partial(mttr_from_log, repairs, sigma)
        for repairs, sigma in ((3, 0.8), (10, 0.8), (30, 1.5))
    },
    **{
        f"Drift: {drift}, {blocks} in series, {failures} each": partial(
            moving_together, blocks, failures, drift
        )
        for blocks, failures, drift in ((4, 300, 0), (4, 300, 0.7), (10, 100, 0.7), (30, 15, 0))
    },
    **{
        f"Many: {blocks} in series, {failures} each, drift {drift}": partial(
            many_thin, blocks, failures, drift
        )
        for blocks, failures, drift in ((120, 12, 0), (300, 12, 0), (300, 4, 0), (300, 12, 0.7))
    },
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="60 logs a scene, not 300")
    parser.add_argument("--only", default="", help="the scenes whose names start so")
    parser.add_argument("--basis", choices=("current", "model"), default="current")
    arguments = parser.parse_args()
    logs = 60 if arguments.quick else 300
    headings = ("covered", "too low", "too high", "without", "wider")
    print(f"{'scene':<48}{'logs':>6}" + "".join(f"{heading:>9}" for heading in headings))
    for name, scene in SCENES.items():
        if name.startswith(arguments.only):
            with TemporaryDirectory() as folder:
                count, low, high, sure, wider = scene(logs, arguments.basis, Path(folder))
            shares = (1 - low - high, low, high, 1 - sure)
            cells = "".join(f"{share:>9.1%}" for share in shares)
            print(f"{name:<48}{count:>6}{cells}{wider:>9.2f}", flush=True)


if __name__ == "__main__":
    main()
