"""Millions of failures put in the order that `Histories` needs."""

import numpy as np

from railrel.stats.histories import Floats, Indices
from railrel.stats.segments import Segments

_KEY_BITS = 63
_MOST_AGE_BITS = 32


def sort_failures(window: Indices, age: Floats) -> tuple[Indices, Floats]:
    """By window, then age, which must not be negative.

    NumPy sorts integers ten times as fast as it finds an order. So each failure becomes one
    integer: its window, then its age in as many bits as are left, then its row.
    """
    row_bits, window_bits = len(window).bit_length(), int(window.max(initial=0)).bit_length()
    age_bits = min(_KEY_BITS - row_bits - window_bits, _MOST_AGE_BITS)
    keys = (age / (age.max(initial=0) or 1) * (2**age_bits - 1)).astype(np.int64)
    keys |= window << age_bits
    keys <<= row_bits
    keys |= np.arange(len(keys))
    keys.sort()
    age = age[keys & (2**row_bits - 1)]
    keys >>= row_bits
    _sort_equal_keys(keys, age)
    keys >>= age_bits
    return keys, age


def _sort_equal_keys(keys: Indices, age: Floats) -> None:
    """In place, for the few ages that are too close for their keys to tell apart."""
    unsorted = np.unique(keys[1:][(keys[1:] == keys[:-1]) & (age[1:] < age[:-1])])
    starts = np.searchsorted(keys, unsorted)
    runs = Segments(np.searchsorted(keys, unsorted, side="right") - starts)
    rows = runs.spread(starts) + runs.places
    age[rows] = age[rows][np.lexsort((age[rows], runs.owners))]
