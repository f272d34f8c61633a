"""What the statistics take in: every group's observations, in flat arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Histories:
    """Observation windows and failures of many groups.

    A window is one stretch (start, end] of an asset's age. An asset has several where the log
    has gaps. A life-table row is a window from its entry age to its lifetime that holds at most
    one failure, at its end. Windows are sorted by group, asset and start; failures by window
    and age.
    """

    is_repairable: Flags
    """Per group: false for a life table."""
    is_calendar_clock: Flags
    """Per group: age 0 is only where the log starts, not where the assets were new."""
    resolution: Floats
    """Per group: the step in which ages were recorded (24 for dates only), or 0 if exact."""

    window_group: Indices
    window_asset: Indices
    """Numbered from 0 over all groups, in the order of the windows."""
    window_start: Floats
    window_end: Floats
    window_count: Floats
    """How many identical units the window stands for. Above 1 in a repairable group only
    where it holds no failure."""
    window_starts_new: Flags
    """The asset was new at the start, so the stretch to its first failure is a complete gap."""
    window_ends_at_failure: Flags
    """Observation stopped because of the window's last failure."""
    window_ends_early: Flags
    """On a calendar, before the group's last window does. If it is an asset's last, it retired."""
    window_usage: Floats
    """How much the asset was used of late, beside the others of its group."""

    failure_window: Indices
    failure_age: Floats

    unassigned_group: Indices
    """Failures whose asset is unknown, sorted by group and age. They count for the group."""
    unassigned_age: Floats
    """NaN where the group's assets do not share one clock."""

    @property
    def group_count(self) -> int:
        return len(self.is_repairable)


@dataclass(frozen=True)
class SharedHistories:
    """Histories in which a component can have its subsystem's windows without a copy of them.

    Written out, the windows of all groups may not fit in memory. `take_groups` writes out a batch.
    """

    stored: Histories
    """All groups and unassigned failures, but only the owners' windows, and no failure in them."""
    window_owner: Indices
    """Per group: the group whose windows it has, which may be itself."""
    failure_window: Indices
    """Sorted, and numbered as if every group's windows were written out."""
    failure_age: Floats

    @classmethod
    def of(cls, histories: "Histories | SharedHistories") -> "SharedHistories":
        if isinstance(histories, SharedHistories):
            return histories
        owners = np.arange(histories.group_count)
        return cls(histories, owners, histories.failure_window, histories.failure_age)

    @property
    def group_count(self) -> int:
        return self.stored.group_count


AnyHistories = Histories | SharedHistories
