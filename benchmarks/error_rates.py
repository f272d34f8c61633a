"""False trends, power and coverage of the whole procedure: python -m benchmarks.error_rates"""

import argparse
from dataclasses import dataclass

import numpy as np

from railrel.stats.analysis import analyse
from railrel.stats.simulation import poisson, power_law, simulate, weibull_renewal

TRUTHS = ("HPP", "unequal HPPs", "Weibull renewal 0.6", "Weibull renewal 3", "power law 2")
DESIGNS = ((4, 20), (1, 10), (50, 3))
"""Assets, and the failures expected of each. The targets are set for the first."""
UNEQUAL_RATES = np.array([0.25, 0.5, 1.25, 2.0])
MOST_FALSE_TRENDS, LEAST_POWER, LEAST_COVERAGE = 0.07, 0.95, 0.90


@dataclass(frozen=True)
class Rates:
    trends: float
    coverage: float
    width: float
    """The median of the upper MTBF bound over the lower."""


def measure(truth, assets, failures, groups, is_dated=False, seed=1):
    """Each asset is observed for `failures` units of time and has a mean rate of 1.

    An age log sees the assets from new. A dated log joins a renewal process long after its start.
    """
    rates = np.resize(UNEQUAL_RATES, assets)
    process, mtbf = {
        "HPP": (poisson(), 1.0),
        "unequal HPPs": (poisson(rates / rates.mean()), 1.0),
        "Weibull renewal 0.6": (weibull_renewal(0.6), 1.0),
        "Weibull renewal 3": (weibull_renewal(3), 1.0),
        "power law 2": (power_law(2, failures**0.5), 0.5),
    }[truth]
    start = 20 if is_dated and "renewal" in truth else 0
    histories = simulate(
        process,
        np.random.default_rng(seed),
        groups=groups,
        assets=assets,
        start=start,
        end=start + failures,
        is_calendar_clock=is_dated,
    )
    found = analyse(histories)
    return Rates(
        np.mean(found.trend != 0),
        np.mean((found.mtbf.lower <= mtbf) & (mtbf <= found.mtbf.upper)),
        np.nanmedian(found.mtbf.upper / found.mtbf.lower),
    )


def meets_targets(truth, rates):
    has_trend = truth.startswith("power law")
    is_right = rates.trends >= LEAST_POWER if has_trend else rates.trends <= MOST_FALSE_TRENDS
    return is_right and rates.coverage >= LEAST_COVERAGE


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    groups = 300 if parser.parse_args().quick else 5_000
    print(f"{groups:,} simulated groups a cell. Each cell: age log / dated log.")
    is_met = True
    for assets, failures in DESIGNS:
        print(f"\n{f'{assets} x {failures} failures':<22}{'trend declared':>17}", end="")
        print(f"{'MTBF covered':>19}{'upper / lower':>17}")
        for truth in TRUTHS:
            if assets == 1 and truth == "unequal HPPs":
                continue
            age, dated = (measure(truth, assets, failures, groups, d) for d in (False, True))
            print(
                f"{truth:<22}{age.trends:>8.1%} /{dated.trends:>7.1%}"
                f"{age.coverage:>10.1%} /{dated.coverage:>7.1%}"
                f"{age.width:>9.2f} /{dated.width:>6.2f}"
            )
            if (assets, failures) == DESIGNS[0]:
                is_met &= meets_targets(truth, age) and meets_targets(truth, dated)
    print(
        f"\nTargets for 4 x 20 (false trends at most {MOST_FALSE_TRENDS:.0%}, power at least "
        f"{LEAST_POWER:.0%}, coverage at least {LEAST_COVERAGE:.0%}): {'met' if is_met else 'MISSED'}"
    )


if __name__ == "__main__":
    main()
