"""Parts of `Histories`: batches of groups, chosen windows, and the past before a cut-off."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from railrel.stats.fleet.runs import is_first, run_edges, sum_by
from railrel.stats.histories import Flags, Floats, Histories, Indices

# Small enough for the working arrays to stay in the processor's cache.
_BATCH_ROWS = 100_000


def in_batches(histories: Histories) -> Iterator[tuple[int, Histories]]:
    """Runs of whole groups, each renumbered from 0, with the index of its first group."""
    windows = run_edges(histories.window_group, histories.group_count)
    failures = np.searchsorted(histories.failure_window, windows)
    unassigned = run_edges(histories.unassigned_group, histories.group_count)
    firsts = np.flatnonzero(is_first((windows + failures)[:-1] // _BATCH_ROWS)).tolist()
    for first, stop in zip(firsts, [*firsts[1:], histories.group_count], strict=False):
        w, f, u = (slice(edges[first], edges[stop]) for edges in (windows, failures, unassigned))
        assets = histories.window_asset[w]
        yield (
            first,
            Histories(
                is_repairable=histories.is_repairable[first:stop],
                is_calendar_clock=histories.is_calendar_clock[first:stop],
                resolution=histories.resolution[first:stop],
                window_group=histories.window_group[w] - first,
                window_asset=assets - assets[:1].sum(),
                window_start=histories.window_start[w],
                window_end=histories.window_end[w],
                window_count=histories.window_count[w],
                window_starts_new=histories.window_starts_new[w],
                window_ends_at_failure=histories.window_ends_at_failure[w],
                failure_window=histories.failure_window[f] - w.start,
                failure_age=histories.failure_age[f],
                unassigned_group=histories.unassigned_group[u] - first,
                unassigned_age=histories.unassigned_age[u],
            ),
        )


def keep_windows(histories: Histories, windows: Flags, unassigned: Flags) -> Histories:
    """The chosen windows with their failures. Groups keep their numbers."""
    failures = np.flatnonzero(windows[histories.failure_window])
    return replace(
        histories,
        window_group=histories.window_group[windows],
        window_asset=np.cumsum(is_first(histories.window_asset[windows])) - 1,
        window_start=histories.window_start[windows],
        window_end=histories.window_end[windows],
        window_count=histories.window_count[windows],
        window_starts_new=histories.window_starts_new[windows],
        window_ends_at_failure=histories.window_ends_at_failure[windows],
        failure_window=(np.cumsum(windows) - 1)[histories.failure_window[failures]],
        failure_age=histories.failure_age[failures],
        unassigned_group=histories.unassigned_group[unassigned],
        unassigned_age=histories.unassigned_age[unassigned],
    )


def observed_until(histories: Histories, window_cut: Floats, unassigned: Flags) -> Histories:
    """What would have been known had each window been closed at its age in `window_cut`."""
    is_known = histories.failure_age <= window_cut[histories.failure_window]
    closed = replace(
        histories,
        window_end=np.minimum(histories.window_end, window_cut),
        window_ends_at_failure=histories.window_ends_at_failure
        & (histories.window_end <= window_cut),
        failure_window=histories.failure_window[is_known],
        failure_age=histories.failure_age[is_known],
    )
    return keep_windows(closed, histories.window_start < window_cut, unassigned)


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
