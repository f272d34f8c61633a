"""Kaplan and Meier's survival curve: of lifetimes, or of the gaps of repairable assets."""

import numpy as np
import polars as pl
from scipy import special

from railrel.stats.fleet.arrays import ratio, running_sum, sum_by
from railrel.stats.fleet.gap_samples import sample_gaps, untied_lengths
from railrel.stats.fleet.risk_sets import AgeAxis, just_after, to_ten_digits
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.segments import Segments, is_first

MOST_POINTS = 80
MOST_GAPS = 10_000


def survival_steps(histories: Histories, seed: int, first_group: int = 0) -> pl.DataFrame:
    """The risk table of a batch of groups, which are numbered from `first_group`.

    Lifetimes are all used, gaps up to MOST_GAPS. The stretch before an asset's first failure is no
    gap unless the asset was new at its start.
    """
    gaps, share = sample_gaps(histories, histories.is_repairable, MOST_GAPS, seed)
    gaps = gaps.where(gaps.follows_failure | gaps.starts_new)
    lengths = to_ten_digits(untied_lengths(gaps, histories))
    unit = np.flatnonzero(~histories.is_repairable[histories.window_group])
    has_failed = np.zeros(len(histories.window_group), dtype=bool)
    has_failed[histories.failure_window] = True
    steps = risk_table(
        group=np.concatenate([gaps.group, histories.window_group[unit]]) + first_group,
        entry=np.concatenate([np.zeros(len(gaps.group)), histories.window_start[unit]]),
        time=np.concatenate([lengths, histories.window_end[unit]]),
        is_failure=np.concatenate([gaps.ends_in_failure, has_failed[unit]]),
        count=np.concatenate([gaps.count, histories.window_count[unit]]),
    )
    group = steps["group_id"].to_numpy() - first_group
    return steps.with_columns(
        of_gaps=histories.is_repairable[group], is_sampled=((share > 0) & (share < 1))[group]
    )


def survival_curves(steps: pl.DataFrame, group_count: int, confidence: float) -> pl.DataFrame:
    """At most MOST_POINTS of each group's steps."""
    curves = kaplan_meier(steps, confidence)
    curves = curves.filter(_spread_on_weibull_paper(curves, group_count))
    return curves.with_columns(point=pl.int_range(1, pl.len() + 1).over("group_id"))


def risk_table(
    group: Indices, entry: Floats, time: Floats, is_failure: Flags, count: Floats
) -> pl.DataFrame:
    """A row for each time at which units failed. A unit is at risk on (entry, time]."""
    oldest = np.zeros(group.max(initial=0) + 1)
    np.maximum.at(oldest, group, time)
    axis = AgeAxis(oldest)
    start = axis.position(group, entry)
    end = np.maximum(axis.position(group, time), just_after(start))
    failed = np.flatnonzero(is_failure)
    failed = failed[np.argsort(end[failed])]
    is_step = is_first(end[failed])
    steps = failed[is_step]
    failures = sum_by(np.cumsum(is_step) - 1, count[failed], len(steps))
    at_risk = _at_risk(start, end, count, end[steps])
    return pl.DataFrame(
        {"group_id": group[steps], "time": time[steps], "at_risk": at_risk, "failures": failures}
    )


def kaplan_meier(steps: pl.DataFrame, confidence: float) -> pl.DataFrame:
    """A risk table with its survival: the running product of 1 - failures / at_risk.

    Bounds are Greenwood's on the log-log scale. The plotting position is the middle of the step
    (Meeker and Escobar), which suits censoring, late entry and ties alike.
    """
    group, at_risk, failures = (steps[n].to_numpy() for n in ("group_id", "at_risk", "failures"))
    survivors = at_risk - failures
    is_extinct = running_sum((survivors <= 0).astype(float), group) > 0
    log_survival = running_sum(np.log(np.where(survivors > 0, survivors / at_risk, 1)), group)
    greenwood = running_sum(ratio(failures, at_risk * survivors, 0.0), group)
    survival = np.where(is_extinct, 0.0, np.exp(log_survival))
    error = np.where(is_extinct, np.nan, ratio(np.sqrt(greenwood), -log_survival))
    power = np.exp(special.ndtri((1 + confidence) / 2) * error)
    before = np.where(is_first(group), 1.0, np.roll(survival, 1))
    return steps.with_columns(
        survival=survival,
        survival_lower=survival**power,
        survival_upper=survival ** (1 / power),
        plotting_position=np.where(before > 0, 1 - (before + survival) / 2, np.nan),
    )


def _at_risk(start: Floats, end: Floats, count: Floats, position: Floats) -> Floats:
    def units_before(edge: Floats) -> Floats:
        order = np.argsort(edge)
        passed = np.concatenate([[0.0], np.cumsum(count[order])])
        return passed[np.searchsorted(edge[order], position)]

    return units_before(start) - units_before(end)


def _spread_on_weibull_paper(curves: pl.DataFrame, group_count: int) -> Flags:
    """Half the points evenly in rank and half evenly in its log-odds, which keeps both tails."""
    group = curves["group_id"].to_numpy()
    by_group = Segments.of(group, group_count)
    size, rank = by_group.sizes[group], by_group.places
    odds = ratio(np.log((rank + 1) / (size - rank)), np.log(size), 0.0)
    progress = (ratio(rank, size - 1, 0.0) + (odds + 1) / 2) / 2
    slot = np.floor(progress * (MOST_POINTS - 1) + 1e-9)
    return (size <= MOST_POINTS) | is_first(group) | is_first(slot)
