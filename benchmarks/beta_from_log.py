"""Does the estimate from the log find a planted beta, and none where there is none?

python -m benchmarks.beta_from_log [--quick]
"""

import argparse
import time
from dataclasses import dataclass, replace

import numpy as np

from railrel.systems.beta.coincidences import GroupLog
from railrel.systems.beta.estimate import BetaEstimate, estimate_beta

YEAR = 8760.0
WINDOW_HOURS = 1.0


@dataclass(frozen=True)
class Scene:
    members: int = 2
    failures: float = 300
    """The mean count of a member over the years."""
    years: float = 5
    growth: float = 1
    """The rate at the end over that at the start."""
    has_rhythm: bool = False
    """Four hours of each working day, and the winter, are far worse than the rest."""
    has_dates_only: bool = False
    repeat_chance: float = 0
    """The chance that a failure is logged again within half an hour."""
    has_late_member: bool = False


SCENES = {
    "steady pair": Scene(),
    "pair, 20 failures each": Scene(failures=20),
    "four members": Scene(members=4),
    "twelve members": Scene(members=12, failures=100),
    "rate grows twentyfold": Scene(failures=1000, growth=20),
    "rush hours and winters": Scene(failures=1000, has_rhythm=True),
    "dates only": Scene(has_dates_only=True),
    "dates only, trend and rhythm": Scene(growth=5, has_rhythm=True, has_dates_only=True),
    "failures logged twice": Scene(failures=1000, repeat_chance=0.5),
    "one of three joins late": Scene(members=3, has_late_member=True),
}


def simulate(scene: Scene, beta: float, random: np.random.Generator) -> GroupLog:
    span = scene.years * YEAR
    shocks = _times(scene, beta * scene.failures, random)
    starts = np.zeros(scene.members)
    starts[-1] = span / 2 if scene.has_late_member else 0
    logs = []
    for start in starts:
        own = _times(scene, (1 - beta) * scene.failures, random)
        hours = np.concatenate([own, shocks + random.uniform(0, 0.4, len(shocks))])
        again = hours[random.random(len(hours)) < scene.repeat_chance]
        hours = np.concatenate([hours, again + random.uniform(0, 0.5, len(again))])
        logs.append(hours[(hours > start) & (hours < span)])
    hour = np.concatenate(logs)
    return GroupLog(
        np.repeat(np.arange(scene.members), [len(log) for log in logs]),
        hour // 24 * 24 if scene.has_dates_only else hour,
        np.full(len(hour), not scene.has_dates_only),
        np.arange(scene.members),
        starts,
        np.full(scene.members, span),
    )


def _times(scene: Scene, mean_count: float, random: np.random.Generator) -> np.ndarray:
    wanted, times = random.poisson(mean_count), np.empty(0)
    while len(times) < wanted:
        hour = random.uniform(0, scene.years * YEAR, 10 * wanted)
        kept = scene.growth ** (hour / (scene.years * YEAR) - 1)
        if scene.has_rhythm:
            is_rush = (hour % 12 // 2 == 3) & (hour // 24 % 7 < 5)
            kept *= np.where(is_rush, 1, 0.05) * (2 + np.cos(2 * np.pi * hour / YEAR)) / 3
        times = np.concatenate([times, hour[random.random(len(hour)) < kept]])
    return times[:wanted]


def estimates(scene: Scene, beta: float, runs: int, seed: int = 1) -> list[BetaEstimate]:
    random = np.random.default_rng(seed)
    return [estimate_beta(simulate(scene, beta, random), WINDOW_HOURS) for _ in range(runs)]


def _summary(scene: Scene, beta: float, runs: int) -> str:
    results = [result for result in estimates(scene, beta, runs) if result.beta is not None]
    mean = np.mean([result.beta for result in results])
    found = np.mean([result.is_detected for result in results])
    covered = np.mean([result.lower <= beta <= result.upper for result in results])
    return f"{mean:7.4f} {found:6.1%} {covered:7.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    runs = 50 if parser.parse_args().quick else 1000
    betas = (0, 0.02, 0.1)
    print(f"{runs} logs a cell; 95% bounds, so 2.5% false findings are allowed for")
    print(f"{'':30}" + " | ".join(f"{f'planted beta {beta}':>22}" for beta in betas))
    print(f"{'':30}" + " | ".join(["   mean  found covered"] * len(betas)))
    for name, scene in SCENES.items():
        print(f"{name:30}" + " | ".join(_summary(scene, beta, runs) for beta in betas))
    large = simulate(replace(Scene(), members=1000, failures=200), 0.02, np.random.default_rng(1))
    started = time.process_time()
    estimate_beta(large, WINDOW_HOURS)
    seconds = time.process_time() - started
    print(f"{len(large.failure_hour):,} failures of 1,000 members: {seconds:.2f} CPU seconds")


if __name__ == "__main__":
    main()
