"""Error rates of the fleet statistics on simulated truths: python -m benchmarks.fleet_statistics"""

import argparse
from dataclasses import dataclass
from itertools import product
from math import gamma

import numpy as np
import polars as pl

from benchmarks.simulated_fleets import histories_of, virtual_age_failures, with_repeats
from railrel.stats.fleet.availability import availability
from railrel.stats.fleet.mean_cumulative import Staircase, mean_cumulative_function
from railrel.stats.fleet.virtual_age import fit_repair_effects
from railrel.stats.fleet.worst_assets import compare_assets, worst_assets

PROCESSES = ("Poisson", "power law 2", "Weibull renewal 0.6", "repeat failures")
BAD_RATE = 4


def simulate(generator, process, expected, assets):
    """Fleets observed on (0, 1], in which each asset expects the given number of failures."""
    if process == "power law 2":
        asset, age = virtual_age_failures(generator, expected**-0.5, 1.0, shape=2, repair=1)
    elif process == "Weibull renewal 0.6":
        scale = 1 / expected / gamma(1 + 1 / 0.6)
        run_in = 15 / expected.min()
        asset, age = virtual_age_failures(generator, scale, run_in + 1, shape=0.6, start=run_in)
        age -= run_in
    else:
        chance = 0.4 if process == "repeat failures" else 0
        asset, age = virtual_age_failures(generator, 1 / expected / (1 - chance), 1.0, shape=1)
        asset, age = with_repeats(generator, asset, age, 1.0, chance, within=0.005)
    group = np.arange(len(expected)) // assets
    return Staircase.of(histories_of(group, 0, 1, asset, age, calendar=True))


@dataclass
class Discoveries:
    false_alarms: float
    """The share of healthy fleets in which an asset is named."""
    false_share: float
    """The mean share of ordinary assets among those named, if 1 in 20 is bad."""
    power: float
    raw_error: float
    shrunk_error: float


def discoveries(generator, process, assets, failures, runs):
    is_bad = np.arange(runs * assets) % assets < max(assets // 20, 1)
    rate = np.where(is_bad, BAD_RATE, 1.0)
    healthy, mixed = (
        compare_assets(simulate(generator, process, failures * rates, assets))
        for rates in (np.ones(len(rate)), rate)
    )

    def named(compared):
        fleets = compared.partition_by("group_id")
        return [worst_assets(fleet, 0.05).filter("is_significant")["asset_id"] for fleet in fleets]

    found = [is_bad[ids.to_numpy()] for ids in named(mixed) if len(ids)]
    truth = (rate / rate.mean())[mixed["asset_id"].to_numpy()]
    return Discoveries(
        sum(len(ids) > 0 for ids in named(healthy)) / runs,
        sum(1 - hits.mean() for hits in found) / runs,
        sum(hits.sum() for hits in found) / is_bad.sum(),
        *(
            np.abs(mixed[name].to_numpy() - truth).mean()
            for name in ("rate_ratio", "shrunk_rate_ratio")
        ),
    )


def print_discoveries(generator, runs):
    print(f"Worst assets, at a false discovery rate of 5%; {runs} fleets a row")
    print(f"{'':46}healthy fleets  false among  bad assets  error of the ratio")
    print(f"{'':46}  with an alarm  those named       found     raw    shrunk")
    for assets, failures in ((4, 20), (20, 3), (50, 10), (300, 5)):
        for process in PROCESSES:
            found = discoveries(generator, process, assets, failures, runs)
            print(
                f"{assets:4} assets of {failures:2} failures, {process:20}"
                f"{found.false_alarms:14.1%}"
                f"{found.false_share:13.1%}{found.power:12.0%}{found.raw_error:8.2f}"
                f"{found.shrunk_error:10.2f}"
            )


@dataclass
class Shrinkage:
    bad_asset: float
    """The lowest tenth's shrunk ratio, for one asset at ten times the rate of a uniform fleet."""
    false_alarms: float
    """The share of uniform fleets with a shrunk ratio above 2."""
    gamma_error: float
    """The mean absolute error where the rates are gamma with a variance of 0.25."""


def shrinkage(generator, process, assets, runs, failures=2.5):
    def compared(rates):
        rows = compare_assets(simulate(generator, process, failures * rates, assets))
        of_fleet = rates / rates.reshape(runs, assets).mean(axis=1).repeat(assets)
        return rows.with_columns(truth=of_fleet[rows["asset_id"].to_numpy()])

    shrunk = pl.col("shrunk_rate_ratio")
    one_bad = compared(np.where(np.arange(runs * assets) % assets, 1.0, 10))
    uniform = compared(np.ones(runs * assets))
    # The floor keeps the run-in of a renewal process short.
    spread = compared(np.maximum(generator.gamma(4, 1 / 4, runs * assets), 0.1))
    return Shrinkage(
        one_bad.filter(pl.col("asset_id") % assets == 0).select(shrunk.quantile(0.1)).item(),
        uniform.filter(shrunk > 2)["group_id"].n_unique() / runs,
        spread.select((shrunk - pl.col("truth")).abs().mean()).item(),
    )


def print_shrinkage(generator, runs):
    print("\nThe shrunk ratio, where an ordinary asset expects 2.5 failures")
    for assets, process in product((10, 100, 1000, 10_000), ("Poisson", "repeat failures")):
        fleets = min(runs, runs * 1000 // assets)
        found = shrinkage(generator, process, assets, fleets)
        print(
            f"{fleets:4} fleets of {assets:5}, {process:16} one asset at 10 times: "
            f"{found.bad_asset:.1f} or more in 9 of 10; uniform, any above 2: "
            f"{found.false_alarms:.1%}; gamma, error: {found.gamma_error:.3f}"
        )


def mean_cumulative_coverage(generator, fleet, assets, runs):
    """At the last age, by which an asset expects 8 failures."""
    spread = 0.7 * (fleet == "unequal")
    expected = 8 * generator.lognormal(-(spread**2) / 2, spread, runs * assets)
    if fleet == "one outlasts":
        number = np.arange(len(expected))
        end = np.where(number % assets, generator.uniform(0.1, 0.3, len(number)), 1)
        failures = virtual_age_failures(generator, 1 / expected, end, shape=1)
        stairs = Staircase.of(histories_of(number // assets, 0, end, *failures))
    else:
        stairs = simulate(generator, fleet, expected, assets)
    return coverage(mean_cumulative_function(stairs, 0.95).filter(age=1), "mean_failures", 8)


def print_mean_cumulative_coverage(generator, runs):
    print("\nCoverage of the mean cumulative function's 95% bounds at the last age")
    for assets in (1, 4, 5, 20, 100):
        shares = (
            f"{fleet} {mean_cumulative_coverage(generator, fleet, assets, runs):.1%}"
            for fleet in ("Poisson", "unequal", "repeat failures", "one outlasts")
        )
        print(f"{assets:4} assets:", ", ".join(shares))


def false_repair_findings(generator, runs):
    """The share of fleets of unequal constant rates that are said to show what repairs do."""
    failures = virtual_age_failures(generator, generator.lognormal(0, 0.7, runs * 20), 8.0, shape=1)
    histories = histories_of(np.arange(runs * 20) // 20, 0, 8, *failures)
    findings = fit_repair_effects(histories, 0.95, seed=1)["finding"]
    return 1 - findings.is_in(["no_ageing", "undecided"]).mean()


def repair_time_coverage(generator, repairs, sigma, runs):
    """Of the MTTR's bounds and the availability's, for lognormal repairs and an MTBF of 100."""
    counts = np.maximum(generator.poisson(repairs, runs), 1)
    hours = [generator.lognormal(0, sigma, count).tolist() for count in counts]
    log = pl.DataFrame({"failures": counts, "hours": hours, "exposure_hours": 100.0 * repairs})
    rows, mttr = availability(log, 0.95).fill_nan(None), np.exp(sigma**2 / 2)
    return coverage(rows, "mttr_hours", mttr), coverage(rows, "availability", 100 / (100 + mttr))


def print_repair_time_coverage(generator, runs):
    print("\nCoverage of the 95% bounds of MTTR and availability, for lognormal repair times")
    for repairs, sigma in product((8, 25, 200), (0.5, 1.5)):
        mttr, uptime = repair_time_coverage(generator, repairs, sigma, runs)
        print(f"{repairs:4} repairs, sigma {sigma}: MTTR {mttr:.1%}, availability {uptime:.1%}")


def print_repair_recovery(generator, runs):
    print("\nImperfect repair: 20 assets to three times the Weibull scale; medians and coverage")
    for shape, repair in ((2.5, 0), (2.5, 0.3), (2.5, 1), (0.6, 0.3), (1, 0)):
        asset, age = virtual_age_failures(generator, np.ones(runs * 20), 3.0, shape, repair)
        histories = histories_of(np.arange(runs * 20) // 20, 0, 3, asset, age)
        rows = fit_repair_effects(histories, 0.95, seed=1).drop_nulls("finding")
        finding, count = rows["finding"].value_counts(sort=True).row(0)
        print(
            f"shape {shape:3}: {rows['shape'].median():.2f}, {coverage(rows, 'shape', shape):.1%}; "
            f"repair factor {repair:3}: {rows['repair_factor'].median():.2f}, "
            f"{coverage(rows, 'repair_factor', repair):.1%}; {finding} in {count / runs:.0%}"
        )
    print(
        f"Unequal constant rates: a false finding in {false_repair_findings(generator, runs):.1%}"
    )


def coverage(rows, name, truth):
    return rows.select(pl.lit(truth).is_between(f"{name}_lower", f"{name}_upper").mean()).item()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer simulated fleets")
    runs = 50 if parser.parse_args().quick else 1000
    generator = np.random.default_rng(1)
    print_discoveries(generator, runs)
    print_mean_cumulative_coverage(generator, runs)
    print_repair_recovery(generator, runs)
    print_repair_time_coverage(generator, runs)
    print_shrinkage(np.random.default_rng(1), min(runs, 400))


if __name__ == "__main__":
    main()
