"""Sums, minima and maxima by owner, over an array whose rows are sorted by owner.

An owner is whatever the rows belong to, such as a group or a window.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railrel.stats.histories import Floats, Indices


@dataclass(frozen=True)
class Segments:
    """Consecutive runs of rows, one for each owner. A run may be empty."""

    sizes: Indices

    @classmethod
    def of(cls, sorted_owners: Indices, owner_count: int) -> "Segments":
        return cls(np.diff(np.searchsorted(sorted_owners, np.arange(owner_count + 1))))

    @cached_property
    def starts(self) -> Indices:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def edges(self) -> Indices:
        """Owner k has the rows from edges[k] up to edges[k + 1]."""
        return np.append(self.starts, self.sizes.sum())

    @cached_property
    def filled(self) -> Indices:
        """The owners that have rows."""
        return np.flatnonzero(self.sizes)

    @cached_property
    def first_rows(self) -> Indices:
        """The first row of each owner in `filled`."""
        return self.starts[self.filled]

    @cached_property
    def last_rows(self) -> Indices:
        return self.first_rows + self.sizes[self.filled] - 1

    @cached_property
    def owners(self) -> Indices:
        return self.spread(np.arange(len(self.sizes)))

    @property
    def places(self) -> Indices:
        """Each row's position in its run."""
        return np.arange(self.sizes.sum()) - self.spread(self.starts)

    def spread(self, per_owner: NDArray[Any]) -> NDArray[Any]:
        """Each owner's value on each of its rows."""
        return np.repeat(per_owner, self.sizes, axis=-1)

    def sum(self, values: NDArray[Any]) -> Floats:
        return self._reduce(np.add, values, 0.0)

    def min(self, values: NDArray[Any]) -> Floats:
        return self._reduce(np.minimum, values, np.inf)

    def max(self, values: NDArray[Any]) -> Floats:
        return self._reduce(np.maximum, values, -np.inf)

    def rows_of(self, owners: Indices) -> Indices:
        """The rows of the given owners, in that order."""
        taken = Segments(self.sizes[owners])
        return np.arange(taken.sizes.sum()) + taken.spread(self.starts[owners] - taken.starts)

    def _reduce(self, operation: np.ufunc, values: NDArray[Any], if_empty: float) -> Floats:
        result = np.full((*values.shape[:-1], len(self.sizes)), if_empty)
        if len(self.filled):
            result[..., self.filled] = operation.reduceat(
                values, self.first_rows, axis=-1, dtype=float
            )
        return result


def is_first(*columns: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether each row differs in some column from the row before."""
    flags = np.ones(len(columns[0]), dtype=bool)
    flags[1:] = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return flags
