"""Assets that fail more often than the rest of their fleet.

An asset's expected count is the fleet's mean cumulative function over the ages at which the asset
was observed, so being old, or being observed in a bad year, is not held against it.
"""

import numpy as np
import polars as pl
from scipy import special

from railrel.stats.fleet.arrays import is_last, ratio, sum_by
from railrel.stats.fleet.mean_cumulative import Staircase
from railrel.stats.fleet.subsets import window_failures
from railrel.stats.histories import Floats, Indices
from railrel.stats.segments import is_first

SHOWN_PER_GROUP = 10
_WANTED_PARTS = 40
_MOST_PARTS = 8
# Clusters vary in size, so their counts have a longer tail than their variance tells. This power
# of the dispersion held the false discoveries in benchmarks/fleet_statistics.py.
_TAIL_ALLOWANCE = 1.3
_EXCEPTIONAL_VARIANCE = 4.0
_MOST_EXCEPTIONS = 0.05


def compare_assets(stairs: Staircase) -> pl.DataFrame:
    """One row for each asset above its expected count, with the number compared in its group.

    Given the group's N failures, an ordinary asset's count is binomial with its share of the
    expected ones. Where failures come in clusters, both counts are divided by the dispersion.
    """
    histories, risk = stairs.histories, stairs.risk
    firsts = np.flatnonzero(is_first(histories.window_asset))
    group, units = histories.window_group[firsts], histories.window_count[firsts]
    mean_at = stairs.height_to_edges(1)
    per_window = np.maximum(mean_at[risk.closes] - mean_at[risk.opens], 0)
    expected = sum_by(histories.window_asset, per_window, len(firsts))
    failures = sum_by(histories.window_asset, window_failures(histories), len(firsts))
    total = sum_by(group, failures, histories.group_count)
    assets = sum_by(group, units * (expected > 0), histories.group_count)
    assets *= histories.is_repairable & (assets > 1)

    dispersion, safe_dispersion = _dispersion(stairs, firsts, assets)
    spread = _spread_between_assets(group, units, failures, expected, assets, dispersion)
    high = np.flatnonzero((failures > expected * (1 + 1e-9)) & (assets[group] > 0))
    group, failures, expected = group[high], failures[high], expected[high]
    cluster, others = safe_dispersion[high], total[group] - failures
    prior = spread[group], np.minimum(1 / assets[group], _MOST_EXCEPTIONS)
    return pl.DataFrame(
        {
            "group_id": group,
            "asset_id": high,
            "assets_compared": assets[group],
            "failures": failures,
            "expected_failures": expected,
            "rate_ratio": failures / expected,
            "shrunk_rate_ratio": _shrunk(failures, expected, dispersion[group], cluster, *prior),
            "p_value": special.betainc(
                failures / cluster, others / cluster + 1, expected / total[group]
            ),
        }
    )


def _shrunk(
    failures: Floats,
    expected: Floats,
    dispersion: Floats,
    safe_dispersion: Floats,
    spread: Floats,
    exceptions: Floats,
) -> Floats:
    """The mean rate ratio under a prior of two gammas, each of mean 1.

    One has the fleet's spread, which a single bad asset among thousands does not move. The other
    is far wider, for the share of `exceptions`: about one asset in the fleet.
    """
    variance = np.stack([spread, spread + _EXCEPTIONAL_VARIANCE])
    means = (dispersion + variance * failures) / (dispersion + variance * expected)
    shape = 1 / np.maximum(variance, 1e-6)
    count, exposure = failures / safe_dispersion, expected / safe_dispersion
    ordinary, exceptional = (
        special.gammaln(shape + count)
        - special.gammaln(shape)
        - shape * np.log1p(exposure / shape)
        - count * np.log(shape + exposure)
    )
    share = special.expit(special.logit(exceptions) + exceptional - ordinary)
    return means[0] + share * (means[1] - means[0])


def _dispersion(stairs: Staircase, firsts: Indices, assets: Floats) -> tuple[Floats, Floats]:
    """Variance over mean of the counts, per group; and per asset, a cautious one from the others.

    Each window is cut into parts of equal expected count. How unevenly its failures fall into them
    does not depend on the asset's own rate, so bad assets do not hide each other.
    """
    histories = stairs.histories
    group = histories.window_group
    group_parts = np.clip(np.ceil(ratio(_WANTED_PARTS, assets, 2)), 2, _MOST_PARTS)
    parts = group_parts[group]
    failures, squares = _counts_in_parts(stairs, parts)
    uneven = (squares * parts - failures**2) / (parts - 1)
    chance = 2 * failures * (failures - 1) / (parts - 1)
    sums = [uneven, failures, chance]
    of_group = [sum_by(group, values, histories.group_count) for values in sums]
    uneven, failures, chance = (
        whole[group[firsts]] - sum_by(histories.window_asset, values, len(firsts))
        for whole, values in zip(of_group, sums, strict=True)
    )
    # The parts were chosen to be even for the fleet as a whole, which costs one asset's worth.
    correction = ratio(assets, assets - 1, 1.0)
    dispersion = np.maximum(ratio(of_group[0], of_group[1], 1.0) * correction, 1)
    estimate = ratio(uneven, failures, 1.0) * correction[group[firsts]]
    relative_error = ratio(np.sqrt(np.maximum(chance, 0)), failures, 0.0)
    return dispersion, np.maximum(estimate * (1 + relative_error), 1) ** _TAIL_ALLOWANCE


def _counts_in_parts(stairs: Staircase, parts: Floats) -> tuple[Floats, Floats]:
    """Per window: its failures, but for a closing one, and the sum of the parts' squared counts."""
    histories, risk = stairs.histories, stairs.risk
    window, point, mean = histories.failure_window, stairs.failure_point, stairs.mean
    if not len(window):
        return np.zeros(len(parts)), np.zeros(len(parts))
    at_edges = np.interp(risk.edges, stairs.point_position, mean)
    at_start, expected = at_edges[risk.opens], at_edges[risk.closes] - at_edges[risk.opens]
    width = np.diff(stairs.point_position, prepend=-1.0)
    slope = ratio(np.diff(mean, prepend=0.0), width * (width > 1e-12), 0.0)
    progress = mean[point] - slope[point] * (stairs.point_position[point] - stairs.steps.position)
    progress -= at_start[window]
    progress *= ratio(parts * (1 - 1e-9), expected * (expected > 1e-12), 0.0)[window]
    if histories.window_ends_at_failure.any():
        is_free = ~(is_last(window) & histories.window_ends_at_failure[window])
        window, progress = window[is_free], progress[is_free]
    firsts = np.flatnonzero(is_first(window * _MOST_PARTS + progress.astype(np.int64)))
    counts = np.diff(firsts, append=len(window)).astype(float)
    return sum_by(window[firsts], counts, len(parts)), sum_by(window[firsts], counts**2, len(parts))


def _spread_between_assets(
    group: Indices,
    units: Floats,
    failures: Floats,
    expected: Floats,
    assets: Floats,
    dispersion: Floats,
) -> Floats:
    """The variance of the true rate ratios, by moments: the gamma prior of the shrinkage."""
    group_count = len(assets)
    pearson = sum_by(group, units * ratio((failures - expected) ** 2, expected, 0.0), group_count)
    total = sum_by(group, units * expected, group_count)
    size = total - ratio(sum_by(group, units * expected**2, group_count), total, 0.0)
    return np.maximum(ratio(pearson - dispersion * (assets - 1), size, 0.0), 0)


def worst_assets(compared: pl.DataFrame, false_discovery_rate: float) -> pl.DataFrame:
    """Every significant asset, and each group's first few whether significant or not.

    Benjamini and Hochberg's q-values are taken over all groups together: otherwise a project of
    fifty healthy fleets would nearly always name some asset.
    """
    tests = compared.unique("group_id")["assets_compared"].sum()
    by_evidence = compared.sort("p_value", maintain_order=True)
    adjusted = pl.col("p_value") * tests / pl.int_range(1, pl.len() + 1)
    return (
        by_evidence.with_columns(
            q_value=adjusted.cum_min(reverse=True).clip(upper_bound=1),
            rank=pl.int_range(1, pl.len() + 1).over("group_id"),
        )
        .with_columns(is_significant=pl.col("q_value") <= false_discovery_rate)
        .filter(pl.col("is_significant") | (pl.col("rank") <= SHOWN_PER_GROUP))
        .sort("group_id", "rank")
    )
