"""The stretches between failures, and a sample of them where a group is huge."""

from dataclasses import dataclass, fields

import numpy as np
import polars as pl

from railrel.stats.fleet.subsets import failure_edges, window_edges
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.segments import Segments

MOST_LAG_PAIRS = 150
_MOST_LAG_CANDIDATES = 10_000


@dataclass(frozen=True)
class GapSample:
    """Stretches of age with no failure inside, sorted by group."""

    group: Indices
    asset: Indices
    start: Floats
    end: Floats
    count: Floats
    follows_failure: Flags
    """Otherwise the gap starts where its window does."""
    starts_new: Flags
    ends_in_failure: Flags

    def where(self, rows: Flags | Indices) -> "GapSample":
        return GapSample(*(getattr(self, field.name)[rows] for field in fields(self)))


def sample_gaps(
    histories: Histories, groups: Flags, most_failures: int, seed: int
) -> tuple[GapSample, Floats]:
    """The gaps of the chosen groups, and the share of each group's gaps that was taken.

    Complete and open gaps are taken with the same chance, so that a sample is not biased.
    """
    edges = failure_edges(histories)
    share = _share(most_failures, edges) * groups
    failure = _sample_rows(edges, share, seed)
    window = _sample_rows(window_edges(histories), share, seed)
    window = window[~histories.window_ends_at_failure[window]]
    # A gap runs up to a failure or to its window's end, from the failure before if there is one.
    before = np.concatenate([failure, np.searchsorted(histories.failure_window, window + 1)]) - 1
    end = np.concatenate([histories.failure_age[failure], histories.window_end[window]])
    window = np.concatenate([histories.failure_window[failure], window])
    follows = before >= 0
    follows[follows] = histories.failure_window[before[follows]] == window[follows]
    start = histories.window_start[window]
    start[follows] = histories.failure_age[before[follows]]
    gaps = GapSample(
        group=histories.window_group[window],
        asset=histories.window_asset[window],
        start=start,
        end=end,
        count=histories.window_count[window],
        follows_failure=follows,
        starts_new=~follows & histories.window_starts_new[window],
        ends_in_failure=np.arange(len(window)) < len(failure),
    )
    return gaps.where(np.argsort(gaps.group, kind="stable")), share


def untied_lengths(gaps: GapSample, histories: Histories) -> Floats:
    """Failures recorded at one age lie half a recording step apart, not at no distance."""
    length = gaps.end - gaps.start
    shortest = np.full(histories.group_count, np.inf)
    np.minimum.at(shortest, gaps.group, np.where(length > 0, length, np.inf))
    step = np.where(histories.resolution > 0, histories.resolution, shortest)
    half_step = np.where(np.isfinite(step), step, 1.0)[gaps.group] / 2
    return np.where((length <= 0) & gaps.ends_in_failure, half_step, length)


def _share(most: int, edges: Indices) -> Floats:
    return most / np.maximum(np.diff(edges), most)


def _sample_rows(edges: Indices, share: Floats, seed: int) -> Indices:
    sizes = np.diff(edges)
    taken = Segments(np.round(sizes * share).astype(np.int64))
    place = taken.places
    for group in np.flatnonzero((share > 0) & (share < 1)):
        rows = place[taken.edges[group] : taken.edges[group + 1]]
        generator = np.random.default_rng([seed, sizes[group]])
        rows[:] = np.sort(generator.choice(sizes[group], len(rows), replace=False))
    return taken.spread(edges[:-1]) + place


def lag_pairs(histories: Histories, seed: int) -> pl.DataFrame:
    """Successive complete gaps of one asset: at most MOST_LAG_PAIRS of a group's, at random."""
    window, age = histories.failure_window, histories.failure_age
    edges = failure_edges(histories)
    # Of a huge group, enough failures are drawn first to hold the pairs in all but sparse fleets.
    drawn = _sample_rows(edges, _share(_MOST_LAG_CANDIDATES, edges), seed)
    second = drawn[(drawn > 0) & (window[drawn - 1] == window[drawn])]
    has_start = (second > 1) & (window[second - 2] == window[second])
    second = second[has_start | histories.window_starts_new[window[second]]]
    edges = np.searchsorted(second, edges)
    second = second[_sample_rows(edges, _share(MOST_LAG_PAIRS, edges), seed)]
    has_start = (second > 1) & (window[second - 2] == window[second])
    start = np.where(has_start, age[second - 2], histories.window_start[window[second]])
    return pl.DataFrame(
        {
            "group_id": histories.window_group[window[second]],
            "gap": age[second - 1] - start,
            "next_gap": age[second] - age[second - 1],
        }
    ).with_columns(pair=pl.int_range(1, pl.len() + 1).over("group_id"))
