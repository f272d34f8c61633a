"""Which points no other point beats. Less is better in every column."""

import numpy as np
from numpy.typing import NDArray

_BLOCK = 256


def undominated(points: NDArray[np.float64]) -> NDArray[np.intp]:
    """The rows, ascending, that no other row beats. Of equal rows, the first."""
    points = points[:, np.ptp(points, axis=0) > 0]
    if points.shape[1] == 0:
        return np.zeros(1, dtype=np.intp)
    # In this order a row can only be beaten by an earlier one, which is no worse in column 0.
    order = np.lexsort(points.T[::-1])
    rest = points[order, 1:]
    if rest.shape[1] == 0:
        return order[:1]
    if rest.shape[1] == 1:
        return np.sort(order[rest[:, 0] < least_before(rest[:, 0])])
    kept = np.zeros(0, dtype=np.intp)
    for start in range(0, len(rest), _BLOCK):
        block = np.arange(start, min(start + _BLOCK, len(rest)))
        block = block[~_is_no_worse(rest[kept], rest[block]).any(axis=0)]
        is_beaten = np.triu(_is_no_worse(rest[block], rest[block]), k=1).any(axis=0)
        kept = np.concatenate([kept, block[~is_beaten]])
    return np.sort(order[kept])


def least_before(values: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.concatenate([[np.inf], np.minimum.accumulate(values)[:-1]])


def _is_no_worse(first: NDArray[np.float64], second: NDArray[np.float64]) -> NDArray[np.bool_]:
    result = np.ones((len(first), len(second)), dtype=bool)
    for column in range(first.shape[1]):
        result &= first[:, column, None] <= second[:, column]
    return result
