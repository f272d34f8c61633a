"""Splitting causes into the frequent and the rare, the severe and the minor."""

import numpy as np
from numpy.typing import ArrayLike

_LEAST_RATIO = 1.5


def upper_cluster_start(values: ArrayLike) -> float | None:
    """The least member of the upper of two clusters, or None if the values are much alike.

    Two-means on the logarithms, solved exactly by trying every split, so it needs no seed. Zeros
    belong to the lower cluster. Clusters whose geometric means are within a factor of 1.5 are one.
    """
    everything = np.sort(np.asarray(values, dtype=float))
    positive = everything[everything > 0]
    if len(positive) > 1:
        sums = np.cumsum(np.log(positive))
        below = np.arange(1, len(positive))
        above = len(positive) - below
        distance = (sums[-1] - sums[:-1]) / above - sums[:-1] / below
        split = np.argmax(below * above * distance**2)
        if distance[split] >= np.log(_LEAST_RATIO):
            return float(positive[split + 1])
    return float(positive[0]) if 0 < len(positive) < len(everything) else None
