"""How many units were under observation at each age, for many groups on one axis."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from railrel.stats.histories import Floats, Indices


@dataclass(frozen=True)
class AgeAxis:
    """Lays groups side by side, so that one sort or search serves them all.

    Group g's ages map in order into [2g, 2g + 1]. Equal ages get equal positions.
    """

    oldest: Floats

    def position(self, group: Indices, age: Floats) -> Floats:
        return age / np.where(self.oldest > 0, self.oldest, 1.0)[group] + 2.0 * group

    @staticmethod
    def group(position: Floats) -> Indices:
        return (position / 2 + 0.25).astype(np.int64)


def just_after(position: Floats) -> Floats:
    """Where a failure is put that was recorded at the very start of its window."""
    return np.nextafter(position, np.inf)


def to_ten_digits(ages: Floats) -> Floats:
    """So that rounding in the arithmetic of ages does not split a tie."""
    return pl.Series(ages).round_sig_figs(10).to_numpy()


@dataclass(frozen=True)
class RiskSets:
    edges: Floats
    """Every position at which a window opens or closes."""
    units: Floats
    """units[k] are at risk on (edges[k - 1], edges[k]]; one longer than `edges`."""
    opens: Indices
    """Per window, the index of its start in `edges`."""
    closes: Indices

    @classmethod
    def of(cls, start: Floats, end: Floats, count: Floats) -> "RiskSets":
        end = np.maximum(end, just_after(start))
        edges = np.unique(np.concatenate([start, end]))
        opens, closes = np.searchsorted(edges, start), np.searchsorted(edges, end)
        change = np.bincount(opens, count, len(edges)) - np.bincount(closes, count, len(edges))
        return cls(edges, np.concatenate([[0.0], np.cumsum(change)]).round(6), opens, closes)

    def step(self, position: Floats) -> Indices:
        return np.searchsorted(self.edges, position)

    def at(self, position: Floats) -> Floats:
        return self.units[self.step(position)]
