"""Parts of `Histories`: samples of assets, the past before a cut-off, and sums by group."""

from dataclasses import dataclass, replace

import numpy as np

from railrel.stats.fleet.arrays import sum_by
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.segments import Segments, is_first

_FEWEST_SAMPLED_ASSETS = 50


@dataclass(frozen=True)
class AssetSample:
    share: Floats
    """Per group."""
    window_count: Floats
    """0 for a window that is left out."""
    has_unassigned: Flags


def sample_assets(histories: Histories, most_failures: int, seed: int) -> AssetSample:
    """Of each repairable fleet with more failures, random assets that have about so many."""
    group_count, count = histories.group_count, histories.window_count.copy()
    windows = window_edges(histories)
    unassigned = Segments.of(histories.unassigned_group, group_count).edges
    failures = np.diff(failure_edges(histories))
    share, has_unassigned = np.ones(group_count), np.ones(unassigned[-1], dtype=bool)
    for group in np.flatnonzero((failures > most_failures) & histories.is_repairable):
        rows = slice(windows[group], windows[group + 1])
        asset = histories.window_asset[rows] - histories.window_asset[rows.start]
        assets = asset[-1] + 1
        taken = max(_FEWEST_SAMPLED_ASSETS, round(assets * most_failures / failures[group]))
        share[group] = min(taken / assets, 1)
        generator = np.random.default_rng([seed, assets])
        is_taken = (generator.permutation(assets) < taken)[asset]
        count[rows] = np.where(count[rows] > 1, np.round(count[rows] * share[group]), is_taken)
        others = has_unassigned[unassigned[group] : unassigned[group + 1]]
        others[:] = generator.random(len(others)) < share[group]
    return AssetSample(share, count, has_unassigned)


def observed_until(
    histories: Histories, sample: AssetSample, window_cut: Floats, is_unassigned_known: Flags
) -> Histories:
    """What would be known of the sample had each window closed at its age in `window_cut`."""
    kept = (sample.window_count > 0) & (histories.window_start < window_cut)
    failures = np.flatnonzero(kept[histories.failure_window])
    window, age = histories.failure_window[failures], histories.failure_age[failures]
    is_known = age <= window_cut[window]
    unassigned = sample.has_unassigned & is_unassigned_known
    is_whole = window_cut >= histories.window_end
    return replace(
        histories,
        window_group=histories.window_group[kept],
        window_asset=np.cumsum(is_first(histories.window_asset[kept])) - 1,
        window_start=histories.window_start[kept],
        window_end=window_cut[kept],
        window_count=sample.window_count[kept],
        window_starts_new=histories.window_starts_new[kept],
        window_ends_at_failure=(histories.window_ends_at_failure & is_whole)[kept],
        window_ends_early=(histories.window_ends_early & is_whole)[kept],
        window_usage=histories.window_usage[kept],
        failure_window=(np.cumsum(kept) - 1)[window[is_known]],
        failure_age=age[is_known],
        unassigned_group=histories.unassigned_group[unassigned],
        unassigned_age=histories.unassigned_age[unassigned],
    )


def window_edges(histories: Histories) -> Indices:
    """Group k has the windows from edges[k] up to edges[k + 1]."""
    return Segments.of(histories.window_group, histories.group_count).edges


def failure_edges(histories: Histories) -> Indices:
    """Group k has the failures of known assets from edges[k] up to edges[k + 1]."""
    return np.searchsorted(histories.failure_window, window_edges(histories))


def window_failures(histories: Histories) -> Indices:
    return np.bincount(histories.failure_window, minlength=len(histories.window_group))


def group_sum(histories: Histories, per_window: Floats | Indices | Flags) -> Floats:
    """A sum over each group's windows, in which a window counts once for each of its units."""
    weighted = per_window * histories.window_count
    return sum_by(histories.window_group, weighted, histories.group_count)


def unassigned_failures(histories: Histories) -> Floats:
    return sum_by(histories.unassigned_group, None, histories.group_count)


def age_span(histories: Histories) -> tuple[Floats, Floats]:
    """Each group's youngest and oldest observed age; zeros where it has no window."""
    youngest, oldest = np.zeros((2, histories.group_count))
    firsts = np.flatnonzero(is_first(histories.window_group))
    groups = histories.window_group[firsts]
    youngest[groups] = np.minimum.reduceat(histories.window_start, firsts)
    oldest[groups] = np.maximum.reduceat(histories.window_end, firsts)
    return youngest, oldest
