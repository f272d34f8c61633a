"""Helpers for arrays whose rows each name an owner, such as a group or a window."""

import numpy as np

from railrel.stats.histories import Flags, Floats, Indices
from railrel.stats.segments import is_first


def is_last(owner: Indices | Floats) -> Flags:
    return np.roll(is_first(owner), -1)


def running_sum(values: Floats, owner: Indices) -> Floats:
    """A cumulative sum that starts again with each owner."""
    total = np.cumsum(values)
    firsts = np.flatnonzero(is_first(owner))
    before = total[firsts] - values[firsts]
    return total - np.repeat(before, np.diff(firsts, append=len(owner)))


def sum_by(owner: Indices, values: Floats | Indices | Flags | None, owner_count: int) -> Floats:
    """Each owner's sum, or its number of rows. The rows need not be sorted."""
    return np.bincount(owner, values, owner_count).astype(float, copy=False)


def ratio(
    top: Floats | Indices | float, bottom: Floats | Indices, otherwise: float = np.nan
) -> Floats:
    result = np.full(np.broadcast(top, bottom).shape, float(otherwise))
    return np.divide(top, bottom, out=result, where=bottom > 0)
