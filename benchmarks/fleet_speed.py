"""Run time of the fleet statistics and forecasts: python -m benchmarks.fleet_speed"""

import argparse
import time

import numpy as np

from benchmarks.forecasts import log_of, refit
from benchmarks.simulated_fleets import histories_of
from railrel.stats.fleet.fitted_curves import with_fitted_failures, with_fitted_survival
from railrel.stats.fleet.forecast import backtest, forecast
from railrel.stats.fleet.summary import summarise_fleets

YEAR = 8760.0


def clocks():
    return time.process_time(), time.perf_counter()


def print_times(groups, assets, failures, calendar):
    generator = np.random.default_rng(1)
    windows = np.arange(groups * assets)
    place = np.sort(generator.random(failures)) * len(windows)
    end = 10 * YEAR if calendar else generator.uniform(5 * YEAR, 10 * YEAR, len(windows))
    window = place.astype(int)
    age = place % 1 * np.broadcast_to(end, windows.shape)[window]
    histories = histories_of(windows // assets, 0, end, window, age, calendar=calendar)
    analysis, log = refit(histories), log_of(histories)
    horizon, hours = np.full(groups, YEAR), np.full(groups, YEAR if calendar else np.nan)

    marks = [clocks()]
    found = summarise_fleets(histories, 0.95, seed=1)
    with_fitted_failures(
        found.cumulative_failures, found.unobserved_ages, histories, analysis, 0.95
    )
    with_fitted_survival(found.survival_curves, histories, analysis)
    marks.append(clocks())
    forecast(log, analysis, horizon, hours)
    marks.append(clocks())
    backtest(log, refit, hours)
    marks.append(clocks())
    cpu, wall = np.diff(marks, axis=0).T
    print(
        f"{'dated' if calendar else 'age'} log, {groups:,} groups of {assets:,} assets, "
        f"{failures:,} failures:",
        "curves and assets {:.2f}, forecast {:.2f}, backtest {:.2f} CPU s;".format(*cpu),
        f"{wall.sum():.2f} s on the clock",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a tenth of the groups")
    share = 10 if parser.parse_args().quick else 1
    for calendar in (True, False):
        print_times(50 // share, 20_000, 10_000_000 // share, calendar)
        print_times(2_000 // share, 4, 60_000 // share, calendar)


if __name__ == "__main__":
    main()
