"""The index of a `Histories`: which rows belong to which group, asset and window, with totals."""

from dataclasses import dataclass

import numpy as np

from railrel.stats.histories import Flags, Floats, Histories
from railrel.stats.segments import Segments


@dataclass(frozen=True)
class Layout:
    windows: Segments
    """By group."""
    windows_by_asset: Segments
    assets: Segments
    """By group."""
    failures_by_window: Segments
    failures_by_group: Segments
    unassigned: Segments
    """By group."""

    failures: Floats
    """Per group, as are the rest. Those of unknown assets are included."""
    exposure: Floats
    start_age: Floats
    end_age: Floats
    is_failure_truncated: Flags


def layout_of(histories: Histories) -> Layout:
    windows = Segments.of(histories.window_group, histories.group_count)
    by_window = Segments(np.bincount(histories.failure_window, minlength=windows.sizes.sum()))
    by_asset = Segments(np.bincount(histories.window_asset))
    by_asset = Segments(by_asset.sizes[by_asset.filled])
    unassigned = Segments.of(histories.unassigned_group, histories.group_count)
    blank = np.where(windows.sizes > 0, 0.0, np.nan)
    return Layout(
        windows=windows,
        windows_by_asset=by_asset,
        assets=Segments.of(histories.window_group[by_asset.starts], histories.group_count),
        failures_by_window=by_window,
        failures_by_group=Segments(windows.sum(by_window.sizes).astype(np.int64)),
        unassigned=unassigned,
        failures=windows.sum(by_window.sizes * histories.window_count) + unassigned.sizes,
        exposure=windows.sum(
            (histories.window_end - histories.window_start) * histories.window_count
        ),
        start_age=windows.min(histories.window_start) + blank,
        end_age=windows.max(histories.window_end) + blank,
        is_failure_truncated=(windows.sum(~histories.window_ends_at_failure) == 0)
        & (windows.sizes > 0),
    )
