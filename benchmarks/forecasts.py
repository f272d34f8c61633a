"""Backtests on simulated truths and on three public logs: python -m benchmarks.forecasts

The public logs are read from RAILREL_REFERENCE_DATA and are left out where it is absent.
"""

import argparse
from dataclasses import replace
from datetime import timedelta
from functools import partial
from math import gamma
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

from benchmarks.simulated_fleets import (
    calendar_of,
    failures_from_rates,
    histories_of,
    life_table,
    virtual_age_failures,
)
from railrel.project.settings import project_from
from railrel.stats.analysis import analyse
from railrel.stats.fleet.forecast import FEWEST_FAILURES_TO_TRACK, Log, backtest, forecast
from railrel.stats.fleet.periods import Calendar
from railrel.stats.fleet.subsets import AssetSample, observed_until
from railrel.steps.fits.group_tables import load_group_rows
from railrel.steps.fits.histories import load_log
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse
from railrel.yaml_document import read_yaml
from tests.shared_data import DATA

LOGS = DATA / "logs"
TORONTO = "Toronto subway"
DUTCH = "Dutch railways, rolling stock and infrastructure by cause"
INFRABEL = "Infrabel, by cause"
OTHER_CODES = "Toronto's passenger, security and crew codes"
YEAR = 365.25
WEEK = 168.0
KNOWN_WEEKS, FUTURE_WEEKS = 260, 52
RATES = (
    "constant",
    "power law 2",
    "power law 0.6",
    "doubling",
    "random walk",
    "step",
    "bursts",
    "seasons",
)
AGE_PROCESSES = {
    "constant": (1, 0),
    "power law 2": (2, 1),
    "Weibull renewal 3": (3, 0),
    "Weibull renewal 0.6": (0.6, 0),
    "imperfect repair": (2.5, 0.3),
}
AGE_TRUTHS = (*AGE_PROCESSES, "life table")
PREDICTIONS = ("predicted_failures", "model_failures", "constant_rate_failures")
HEADING = f"{'':34}groups  forecast     model  constant  in bounds"

refit = partial(analyse, with_likelihood_ratio=False)


def log_of(histories):
    return Log(histories, calendar_of(histories), confidence=0.95, seed=1)


def weekly_rates(generator, truth, groups):
    shape = (groups, KNOWN_WEEKS + FUTURE_WEEKS)
    time = np.broadcast_to((np.arange(shape[1]) + 0.5) / KNOWN_WEEKS, shape)
    chance = generator.random((groups, 1))
    return {
        "constant": np.ones(shape),
        "power law 2": time,
        "power law 0.6": time**-0.4,
        "doubling": 1 + time,
        "random walk": np.exp(generator.normal(0, 0.7 / KNOWN_WEEKS**0.5, shape).cumsum(axis=1)),
        "step": np.where(time > 0.2 + 0.7 * chance, generator.choice([0.5, 2], (groups, 1)), 1),
        "bursts": generator.gamma(0.5, 2, shape),
        "seasons": 1 + 0.5 * np.sin(2 * np.pi * (5 * time + chance)),
    }[truth]


def dated_backtest(generator, truth, failures, groups):
    """Five years of one system are known, and the sixth is predicted."""
    rates = weekly_rates(generator, truth, groups)
    rates = rates * failures / rates[:, :KNOWN_WEEKS].sum(axis=1, keepdims=True)
    group, week = failures_from_rates(generator, rates)
    end = rates.shape[1] * WEEK
    histories = histories_of(range(groups), 0, end, group, week * WEEK, calendar=True)
    return backtest(log_of(histories), refit, np.full(groups, FUTURE_WEEKS * WEEK))


def age_forecast(generator, truth, assets, groups):
    """Assets of unequal ages up to 4 each age by 1 more; a life table's units fail only once."""
    group = np.arange(groups * assets) // assets
    end = generator.uniform(1, 4, len(group))
    if truth == "life table":
        life = 4 * generator.weibull(2.5, len(group))
        histories = life_table(group, np.minimum(life, end), life <= end)
        later = np.flatnonzero((life > end) & (life <= end + 1))
    else:
        shape, repair = AGE_PROCESSES[truth]
        scale = np.full(len(group), 2.0 if repair else 1.5 / gamma(1 + 1 / shape))
        asset, age = virtual_age_failures(generator, scale, end + 1, shape, repair)
        is_known = age <= end[asset]
        histories = histories_of(group, 0, end, asset[is_known], age[is_known])
        later = asset[~is_known]
    rows = forecast(log_of(histories), refit(histories), np.ones(groups), np.full(groups, np.nan))
    rows = rows.with_columns(actual_failures=np.bincount(group[later], minlength=groups))
    bounds = ("predicted_failures_lower", "predicted_failures_upper")
    return rows.with_columns(is_within_bounds=pl.col("actual_failures").is_between(*bounds))


def score(rows):
    """Each prediction's absolute errors as a share of the real failures, and the coverage."""
    actual = pl.col("actual_failures")
    errors = [(pl.col(name) - actual).abs().sum() / actual.sum() for name in PREDICTIONS]
    return (
        rows.drop_nulls(PREDICTIONS)
        .select(pl.len(), *errors, pl.col("is_within_bounds").mean())
        .row(0)
    )


def print_score(label, rows):
    print("{:34}{:6}{:10.1%}{:10.1%}{:10.1%}{:11.1%}".format(label, *score(rows)), flush=True)


def print_simulations(groups):
    generator = np.random.default_rng(2)
    print(f"Simulated dated logs: absolute error as a share of the real count\n{HEADING}")
    for failures in (30, 400, 5000):
        for truth in RATES:
            rows = dated_backtest(
                generator, truth, failures, groups // (5 if failures > 1000 else 1)
            )
            print_score(f"{truth}, {failures} failures", rows)
    print(f"\nSimulated age logs and life tables\n{HEADING}")
    for assets in (20, 200):
        for truth in AGE_TRUTHS:
            print_score(f"{truth}, {assets} assets", age_forecast(generator, truth, assets, groups))


def ending_at(log, hour):
    """The log as it stood at each group's `hour`."""
    histories, calendar = log.histories, log.calendar
    cut = calendar.age_at(histories, hour)
    is_known = calendar.unassigned_at <= hour[histories.unassigned_group]
    everything = AssetSample(np.ones(len(hour)), histories.window_count, is_known)
    kept = histories.window_start < cut
    window_to = np.minimum(calendar.window_to, hour[histories.window_group])
    return replace(
        log,
        histories=observed_until(histories, everything, cut, is_known),
        calendar=Calendar(
            hour, calendar.window_from[kept], window_to[kept], calendar.unassigned_at[is_known]
        ),
    )


def read_log(settings, folder):
    with TemporaryDirectory() as scratch:
        project = project_from(settings, folder, Path(scratch))
        run = Run(project, Warehouse.create(), Path(scratch))
        run_stages(stages_for(["groups", "exposure", "failures"]), run)
        groups = load_group_rows(run)
        return load_log(run, np.arange(groups.height)), groups


def print_public_log(title, log, groups, days, step, is_detailed=False):
    """Cut-offs lie `step` days apart, from the latest back to where two horizons are known."""
    print(f"\n{title}: the {days} days after each cut-off\n{HEADING}")
    hours = np.full(groups.height, 24.0 * days)
    tested = []
    while (end := log.calendar.length - 24 * round(step * len(tested))).min() >= 3 * hours[0]:
        cut_off = groups["observed_from"][0] + timedelta(hours=end[0] - hours[0])
        rows = backtest(ending_at(log, end), refit, hours)
        rows = rows.with_columns(groups["component"], cut_off=cut_off)
        tested.append(rows.filter(pl.col("known_failures") >= FEWEST_FAILURES_TO_TRACK))
    for level, rows in levels(pl.concat(tested)):
        by_cut_off = rows.sort("cut_off").partition_by("cut_off")
        if is_detailed:
            for part in by_cut_off:
                print_score(f"{part['cut_off'][0]:%Y-%m-%d} {level}", part)
        wins = sum(own <= constant for _, own, _, constant, _ in map(score, by_cut_off))
        print_score(f"{level}, ahead at {wins} of {len(by_cut_off)}", rows)


def levels(rows):
    is_whole = pl.col("component").is_null()
    parts = {"subsystems": rows.filter(is_whole), "components": rows.filter(~is_whole)}
    return [(label, part) for label, part in parts.items() if part.height]


def public_logs(quick=False):
    """Each log with its groups, by title."""
    example = Path(__file__).parents[1] / "examples" / "toronto-subway"
    toronto = read_yaml(example / "project.yaml").data
    (source,) = toronto["sources"]
    source["path"] = [path.removeprefix("data/") for path in source["path"]]
    del toronto["systems"]
    logs = {TORONTO: read_log(toronto, LOGS / "toronto-subway")}
    if quick:
        return logs
    dutch = {
        "sources": [
            {
                "path": [
                    "disruptions-2022.csv",
                    "disruptions-2023.json",
                    "disruptions-2024 (3).csv",
                ],
                "columns": {"failed_at": "start_time", "subsystem": "statistical_cause_en"},
            }
        ],
        "exclude": {"unless": {"cause_group": ["rolling stock", "infrastructure"]}},
        "observation": {"gaps": {"from": "2023-12-22", "through": "2023-12-31"}},
    }
    logs[DUTCH] = read_log(dutch, LOGS / "dutch-railways")
    columns = {"failed_at": "Incident date", "subsystem": "Incident description"}
    infrabel = {"sources": [{"path": "Incidents.csv", "columns": columns}]}
    logs[INFRABEL] = read_log(infrabel, LOGS / "infrabel")
    source["columns"] |= {"subsystem": "Code", "cause": None}
    others = {"sources": [source], "exclude": {"unless": {"Code": ["MU*", "SU*", "TU*"]}}}
    logs[OTHER_CODES] = read_log(others, LOGS / "toronto-subway")
    return logs


def print_public_logs(quick):
    """All but the last were in view when the constants of the tracked rate were chosen."""
    logs = public_logs(quick)
    print_public_log(TORONTO, *logs[TORONTO], 365, YEAR if quick else YEAR / 4, True)
    if not quick:
        print_public_log(TORONTO, *logs[TORONTO], 90, YEAR / 2)
        print_public_log(DUTCH, *logs[DUTCH], 180, YEAR / 6)
        print_public_log(INFRABEL, *logs[INFRABEL], 365, YEAR / 2)
        print_public_log(f"Held out: {OTHER_CODES}", *logs[OTHER_CODES], 365, YEAR / 2)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer groups and cut-offs")
    quick = parser.parse_args().quick
    print_simulations(40 if quick else 500)
    if DATA.is_dir():
        print_public_logs(quick)
    else:
        print("\nThe public logs are absent; set RAILREL_REFERENCE_DATA to their folder.")


if __name__ == "__main__":
    main()
