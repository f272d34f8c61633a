"""The current rate and its changes, on simulated truths and public logs.

    python -m benchmarks.current_rate

The public logs are read from RAILREL_REFERENCE_DATA and are left out where it is absent.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

from benchmarks.forecasts import OTHER_CODES, TORONTO, YEAR, ending_at, public_logs
from benchmarks.simulated_rates import (
    MIXED_FLEETS,
    SHAPES,
    STEADY,
    WEEKS,
    followed,
    mixed_fleet,
    one_asset,
)
from railrel.stats.fleet.subsets import group_sum, unassigned_failures
from tests.shared_data import DATA
from tests.toronto import toronto_built_in

SIZES = (10, 60, 400)
COLUMNS = "".join(f"{f'{size} failures':>24}" for size in SIZES)
TORONTO_NOW = """
    select
        results.subsystem,
        round(columns('^(current_mtbf.*|rolling_mtbf)$'), 1),
        direction,
        changed_at
    from reliability_parameters as results
    inner join period_reliability using (group_id)
    left join (from change_points where is_latest) using (group_id)
    where results.component is null and month_start = '2025-07-01'
"""


def covers(rate, truth):
    return np.mean((np.nan_to_num(rate.lower) <= truth) & ~(truth > rate.upper))


def ratios(rate):
    with np.errstate(divide="ignore", invalid="ignore"):
        return rate.upper / rate.lower


def width(rate):
    return np.nanmedian(ratios(rate))


def print_coverage(generator, groups):
    print("Simulated: coverage of the rate now by the model's and the current 95% bounds,")
    print(f"and the median of the current upper bound over the lower\n{'':28}{COLUMNS}")
    cases = [(one_asset, truth) for truth in (*SHAPES, "new fault", "cured", *STEADY[1:])]
    widths = {failures: [] for failures in SIZES}
    for simulate, truth in cases + [(mixed_fleet, truth) for truth in MIXED_FLEETS]:
        cells = []
        for failures in SIZES:
            log, now = simulate(generator, truth, failures, groups)
            analysis, current = followed(log)
            model, own = covers(analysis.failure_rate, now), covers(current.rate, now)
            if truth in SHAPES:
                widths[failures] += ratios(current.rate).tolist()
            cells.append(f"{model:10.0%}{own:7.1%}{width(current.rate):7.2f}")
        print(f"{truth:28}{''.join(cells)}", flush=True)
    medians = "".join(f"{np.nanmedian(found):24.2f}" for found in widths.values())
    print(f"{'The first six together':28}{medians}")


def print_changes(generator, groups):
    print(f"\nSimulated: logs with a change point, and with `worse` or `better`\n{'':28}{COLUMNS}")
    for truth in (*STEADY, "doubled", "halved", "doubled, then halved", "power law 2"):
        cells = []
        for failures in SIZES:
            _, current = followed(one_asset(generator, truth, failures, groups)[0])
            shares = [len(set(current.changes.group)) / groups]
            shares += [np.mean(current.direction == way) for way in ("worse", "better")]
            cells.append("{:10.1%}{:7.1%}{:7.1%}".format(*shares))
        print(f"{truth:28}{''.join(cells)}", flush=True)


def totals(log):
    histories = log.histories
    failures = group_sum(histories, log.window_failures) + unassigned_failures(histories)
    return np.array([failures, group_sum(histories, histories.window_end - histories.window_start)])


def next_years(log, groups):
    """From cut-offs a quarter apart, with a year or more behind each and a year ahead."""
    year, parts = 365 * 24, []
    while (cut := log.calendar.length - year - 24 * round(len(parts) * YEAR / 4)).min() >= year:
        past = ending_at(log, cut)
        analysis, current = followed(past)
        known = totals(past)
        failures, exposure = totals(ending_at(log, cut + year)) - known
        last_year = known - totals(ending_at(log, cut - year + 1e-9))
        rates = {
            "current": current.rate.estimate,
            "model": analysis.failure_rate.estimate,
            "last year": last_year[0] / last_year[1],
        }
        errors = {
            name: np.abs(np.log((rate * exposure + 0.5) / (failures + 0.5)))
            for name, rate in rates.items()
        }
        parts.append(groups.select("subsystem").with_columns(known=known[0], **errors))
    return pl.concat(parts)


def print_public_logs():
    errors = {title: next_years(*log) for title, log in public_logs().items()}
    others, is_tuned = errors.pop(OTHER_CODES), pl.col("subsystem").str.starts_with("MU")
    tuned_on = {TORONTO: errors.pop(TORONTO), "Toronto's MU codes": others.filter(is_tuned)}
    held_out = {"Toronto's SU and TU codes": others.filter(~is_tuned), **errors}
    errors = {f"Tuned on: {title}": rows for title, rows in tuned_on.items()} | held_out
    errors["The last three together"] = pl.concat(held_out.values())
    print("\nPublic logs: mean absolute error of log(count + 0.5) over the next year")
    for fewest in (10, 50):
        print(f"{f'{fewest} or more failures so far':58}cases   current     model last year")
        for title, cases in errors.items():
            rows = cases.filter(pl.col("known") >= fewest).drop("subsystem", "known")
            means = "".join(f"{mean:10.3f}" for mean in rows.mean().row(0))
            print(f"{title:58}{rows.height:5}{means}")


def print_toronto():
    with TemporaryDirectory() as folder:
        warehouse = toronto_built_in(Path(folder)).warehouse
        print("\nToronto: the current MTBF in hours, against that of the last twelve months")
        print(warehouse.connection.sql(TORONTO_NOW))
        rate = warehouse.value("select failure_rate from systems")
        print(f"The system fails {rate:.3f} times an hour")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer simulated logs")
    groups = 50 if parser.parse_args().quick else 1000
    generator = np.random.default_rng(13)
    print(f"{groups} logs of {WEEKS} weeks a cell\n")
    print_coverage(generator, groups)
    print_changes(generator, groups)
    if DATA.is_dir():
        print_public_logs()
        print_toronto()
    else:
        print("\nThe public logs are absent; set RAILREL_REFERENCE_DATA to their folder.")


if __name__ == "__main__":
    main()
