"""The sufficient statistics of the trend and correlation tests: sums over each window."""

from dataclasses import dataclass, replace

import numpy as np

from railrel.stats.batches import concatenate
from railrel.stats.estimation.processes import off_zero
from railrel.stats.estimation.samples import Rows
from railrel.stats.gaps import Gaps, gaps_of
from railrel.stats.histories import Floats, Histories, Indices
from railrel.stats.layout import Layout, layout_of
from railrel.stats.segments import Segments


@dataclass(frozen=True)
class TrendSums:
    """One entry for each window that holds a failure. Failures of unknown assets make one more."""

    group_count: int
    group: Indices

    span: Floats
    """The time for which the window's asset was observed, in all of its windows."""
    counted: Floats
    """Failures, less one that ended the observation."""
    lateness: Floats
    """The sum of their times from the middle of the span."""
    log_earliness: Floats
    """The sum of ln(span / time)."""

    gaps: Floats
    """Complete gaps."""
    zero_gaps: Floats
    squares: Floats
    """The sum of d^2, where d = gap / the window's mean gap - 1."""
    fourth_powers: Floats
    lag_products: Floats
    """The sum of d times the next d."""
    step: Floats
    """The recording step over the mean gap."""

    def total(self, values: Floats) -> Floats:
        """Per group."""
        return np.bincount(self.group, values, minlength=self.group_count).astype(float)


def trend_sums_of(histories: Histories, layout: Layout, gaps: Gaps) -> TrendSums:
    sums = _window_sums(histories, layout, gaps)
    if not np.isfinite(histories.unassigned_age).any():
        return sums
    unassigned = _unassigned_as_one_asset(histories, layout)
    more = _window_sums(unassigned, layout_of(unassigned), gaps_of(unassigned))
    return concatenate([sums, more])


def _window_sums(histories: Histories, layout: Layout, gaps: Gaps) -> TrendSums:
    windows = layout.failures_by_window.filled
    by_window = Segments(layout.failures_by_window.sizes[windows])
    group = histories.window_group[windows]
    span, observed_before, is_closed = (values[windows] for values in _clocks(histories, layout))

    time = histories.failure_age - by_window.spread(
        histories.window_start[windows] - observed_before
    )
    counted = by_window.sizes - is_closed
    share = off_zero(time, Rows(layout.failures_by_group, time, time), histories.resolution)
    share = share / by_window.spread(span)
    # A closing failure lies at the end of the span, where its logarithm is 0.
    lateness = by_window.sum(time) - is_closed * time[by_window.last_rows] - counted * span / 2

    first = by_window.first_rows
    partial = first[~gaps.is_complete[first]]
    count = by_window.sizes - ~gaps.is_complete[first]
    length = gaps.length.copy()
    length[partial] = 0
    mean = by_window.sum(length) / count
    deviation = length / by_window.spread(np.where(mean > 0, mean, np.inf)) - by_window.spread(
        mean > 0
    )
    deviation[partial] = 0
    products = np.empty_like(deviation)
    np.multiply(deviation[1:], deviation[:-1], out=products[1:])
    products[first] = 0
    square = deviation * deviation
    return TrendSums(
        group_count=histories.group_count,
        group=group,
        span=span,
        counted=counted.astype(float),
        lateness=lateness,
        log_earliness=np.where(counted > 0, -by_window.sum(np.log(share)), 0.0),
        gaps=count.astype(float),
        zero_gaps=by_window.sum(length <= 0) - (by_window.sizes - count),
        squares=by_window.sum(square),
        fourth_powers=by_window.sum(square * square),
        lag_products=by_window.sum(products),
        step=np.where(mean > 0, histories.resolution[group] / mean, 0.0),
    )


def _clocks(histories: Histories, layout: Layout) -> tuple[Floats, Floats, Floats]:
    """Per window: its asset's span, the part of that before it, and whether it closes it.

    An asset's windows are laid end to end, so that a change between two of them is a trend too.
    """
    by_asset = layout.windows_by_asset
    length = histories.window_end - histories.window_start
    before = np.zeros(len(length))
    assets = np.arange(len(by_asset.sizes))
    for position in range(1, by_asset.sizes.max(initial=0)):
        assets = assets[by_asset.sizes[assets] > position]
        rows = by_asset.starts[assets] + position
        before[rows] = before[rows - 1] + length[rows - 1]
    is_closed = np.zeros(len(length))
    is_closed[by_asset.last_rows] = histories.window_ends_at_failure[by_asset.last_rows]
    return by_asset.spread(by_asset.sum(length)), before, is_closed


def _unassigned_as_one_asset(histories: Histories, layout: Layout) -> Histories:
    """On a clock that runs as fast as there are assets to fail, so a growing fleet is no trend."""
    is_dated = np.isfinite(histories.unassigned_age) & (
        layout.exposure[histories.unassigned_group] > 0
    )
    by_group = Segments.of(histories.unassigned_group[is_dated], histories.group_count)
    groups = by_group.filled
    ages, span = histories.unassigned_age[is_dated], layout.end_age - layout.start_age
    for group, first, last in zip(groups, by_group.first_rows, by_group.last_rows, strict=True):
        windows = layout.windows.starts[group] + np.arange(layout.windows.sizes[group])
        rows = slice(first, last + 1)
        ages[rows] = span[group] * _share_of_exposure(histories, windows, ages[rows])
    return replace(
        histories,
        window_group=groups,
        window_asset=np.arange(len(groups)),
        window_start=np.zeros(len(groups)),
        window_end=span[groups],
        window_count=np.ones(len(groups)),
        window_starts_new=np.zeros(len(groups), dtype=bool),
        window_ends_at_failure=np.zeros(len(groups), dtype=bool),
        window_ends_early=np.zeros(len(groups), dtype=bool),
        window_usage=np.ones(len(groups)),
        failure_window=Segments(by_group.sizes[groups]).owners,
        failure_age=ages,
        unassigned_group=np.zeros(0, dtype=np.int64),
        unassigned_age=np.zeros(0),
    )


def _share_of_exposure(histories: Histories, windows: Indices, ages: Floats) -> Floats:
    count = histories.window_count[windows]
    edges, position = np.unique(
        np.concatenate([histories.window_start[windows], histories.window_end[windows]]),
        return_inverse=True,
    )
    at_risk = np.cumsum(np.bincount(position, np.concatenate([count, -count])))
    exposure = np.append(0, np.cumsum(at_risk[:-1] * np.diff(edges)))
    return np.interp(ages, edges, exposure / exposure[-1])
