"""The distribution of a future number of failures."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.stats.fleet.arrays import ratio
from railrel.stats.histories import Floats

_NEGLIGIBLE_WEIGHT = 1e-4
LARGEST_COUNT = 1e15
"""Whole numbers are exact up to here."""


@dataclass(frozen=True)
class CountMixture:
    """One row a group and one column a component; the weights of a row add up to 1.

    A component is negative binomial where its variance exceeds its mean, and binomial otherwise.
    """

    weight: Floats
    mean: Floats
    variance: Floats

    def expected(self) -> Floats:
        return (self.weight * self.mean).sum(axis=1)

    def bounds(self, confidence: float) -> tuple[Floats, Floats]:
        """Whole numbers between which the count falls, ends included, with at least this chance."""
        tail = (1 - confidence) / 2
        return self._quantile(tail), self._quantile(1 - tail)

    def _quantile(self, level: float) -> Floats:
        row, column = np.nonzero(self.weight > _NEGLIGIBLE_WEIGHT)
        weight, mean, variance = (v[row, column] for v in (self.weight, self.mean, self.variance))
        rows = len(self.weight)
        weight = weight / np.bincount(row, weight, rows)[row]
        centre = np.bincount(row, weight * mean, rows)
        spread = np.bincount(row, weight * (variance + (mean - centre[row]) ** 2), rows)
        # Cantelli's inequality brackets the quantile of any distribution.
        below = np.maximum(np.floor(centre - np.sqrt(spread * (1 - level) / level)), 0) - 1
        above = np.ceil(centre + np.sqrt(spread * level / (1 - level)))
        below, above = np.minimum(below, LARGEST_COUNT), np.minimum(above, LARGEST_COUNT)
        while (is_open := above - below > 1).any():
            middle = np.floor((below + above) / 2)
            live = is_open[row]
            chance = _at_most(middle[row[live]], mean[live], variance[live])
            is_reached = np.bincount(row[live], weight[live] * chance, rows) >= level
            above = np.where(is_open & is_reached, middle, above)
            below = np.where(is_open & ~is_reached, middle, below)
        return above


def _at_most(count: Floats, mean: Floats, variance: Floats) -> Floats:
    dispersion = np.maximum(ratio(variance, mean, 1.0), 1e-9)
    # Just above 1, the negative binomial is the Poisson distribution.
    dispersion = np.where(np.abs(dispersion - 1) < 1e-7, 1 + 1e-7, dispersion)
    size = mean / np.abs(dispersion - 1)
    first = np.where(dispersion > 1, size, size - count)
    chance = special.betainc(
        np.maximum(first, 1e-300), count + 1, np.minimum(dispersion, 1 / dispersion)
    )
    return np.where(first > 0, chance, 1.0)
