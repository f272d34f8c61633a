"""The stretches between an asset's successive failures."""

from dataclasses import dataclass

import numpy as np

from railrel.stats.histories import Flags, Floats, Histories
from railrel.stats.segments import Segments


@dataclass(frozen=True)
class Gaps:
    """A gap is known only if it began at a failure or when the asset was new."""

    length: Floats
    """Per failure: the time since the window's previous failure, or since its start."""
    is_complete: Flags
    """Per failure: `length` is a whole gap. It is 0 for the second of two tied failures."""
    open_length: Floats
    """Per window: the time from its last failure, or from its start, to its end."""
    is_censored: Flags
    """Per window: `open_length` is the beginning of a gap, so a right-censored one."""


def gaps_of(histories: Histories) -> Gaps:
    by_window = Segments.of(histories.failure_window, len(histories.window_group))
    failed, first = by_window.filled, by_window.first_rows
    age = histories.failure_age

    length = np.empty_like(age)
    np.subtract(age[1:], age[:-1], out=length[1:])
    length[first] = age[first] - histories.window_start[failed]
    is_complete = np.ones(len(age), dtype=bool)
    is_complete[first] = histories.window_starts_new[failed]

    last_event = histories.window_start.copy()
    last_event[failed] = age[by_window.last_rows]
    open_length = histories.window_end - last_event
    has_known_start = histories.window_starts_new | (by_window.sizes > 0)
    return Gaps(length, is_complete, open_length, has_known_start & (open_length > 0))
