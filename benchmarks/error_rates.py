"""False trends, power and coverage of the whole procedure: python -m benchmarks.error_rates"""

import argparse
from dataclasses import dataclass

import numpy as np

from benchmarks.simulated_processes import (
    poisson,
    power_law,
    simulate,
    simulate_to_failure,
    weibull_renewal,
)
from railrel.stats.analysis import analyse

TRUTHS = ("HPP", "unequal HPPs", "Weibull renewal 0.6", "Weibull renewal 3", "power law 2")
LOGS = ("age log", "age log to last failure", "dated log", "dated log of new assets")
"""A dated log joins a renewal process long after its start, unless the assets are new."""
DESIGNS = ((4, 20), (1, 10), (50, 3))
"""Assets, and the failures expected of each. The targets are set for the first."""
UNEQUAL_RATES = np.array([0.25, 0.5, 1.25, 2.0])
MOST_FALSE_TRENDS, LEAST_POWER, LEAST_COVERAGE = 0.07, 0.95, 0.90


@dataclass(frozen=True)
class Rates:
    trends: float
    coverage: float


def measure(truth, log, assets, failures, groups, seed=1):
    """The assets have a mean rate of 1 over the first `failures` units of time."""
    rates = np.resize(UNEQUAL_RATES, assets)
    process = {
        "HPP": poisson(),
        "unequal HPPs": poisson(rates / rates.mean()),
        "Weibull renewal 0.6": weibull_renewal(0.6),
        "Weibull renewal 3": weibull_renewal(3),
        "power law 2": power_law(2, failures**0.5),
    }[truth]
    random, size = (
        np.random.default_rng([seed, LOGS.index(log)]),
        {"groups": groups, "assets": assets},
    )
    if log == "age log to last failure":
        histories = simulate_to_failure(process, random, failures=failures, **size)
    else:
        start = 20 if log == "dated log" and "renewal" in truth else 0
        histories = simulate(
            process, random, start=start, end=start + failures, calendar="dated" in log, **size
        )
    found = analyse(histories)
    mean_age = histories.window_end.reshape(groups, assets).mean(axis=1)
    mtbf = failures / (2 * mean_age) if truth == "power law 2" else 1.0
    if (truth, log) == ("unequal HPPs", "age log to last failure"):
        # The better assets are watched the longer.
        mtbf = np.mean(rates.mean() / rates)
    return Rates(
        np.mean(found.trend != 0), np.mean((found.mtbf.lower <= mtbf) & (mtbf <= found.mtbf.upper))
    )


def meets_targets(truth, rates):
    has_trend = truth == "power law 2"
    is_right = rates.trends >= LEAST_POWER if has_trend else rates.trends <= MOST_FALSE_TRENDS
    return is_right and rates.coverage >= LEAST_COVERAGE


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    groups = 500 if parser.parse_args().quick else 2_000
    print(f"{groups:,} simulated groups a cell. Each cell: trend declared / MTBF covered.")
    is_met = True
    for assets, failures in DESIGNS:
        print(f"\n{f'{assets} x {failures} failures':<20}", *(f"{log:>23}" for log in LOGS))
        for truth in TRUTHS:
            if assets == 1 and truth == "unequal HPPs":
                continue
            cells = [measure(truth, log, assets, failures, groups) for log in LOGS]
            print(f"{truth:<20}", *(f"{c.trends:>14.1%} /{c.coverage:>7.1%}" for c in cells))
            if (assets, failures) == DESIGNS[0]:
                is_met &= all(meets_targets(truth, cell) for cell in cells)
    print(
        f"\nTargets for 4 x 20 (false trends at most {MOST_FALSE_TRENDS:.0%}, power at least "
        f"{LEAST_POWER:.0%}, coverage at least {LEAST_COVERAGE:.0%}):",
        "met" if is_met else "MISSED",
    )


if __name__ == "__main__":
    main()
