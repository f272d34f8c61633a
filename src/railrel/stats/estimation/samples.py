"""Weighted observations of many groups, in the form that likelihoods sum over."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from railrel.stats.histories import Flags, Floats, Indices
from railrel.stats.segments import Segments

_CONDENSE_ABOVE = 2048
_MANTISSA_BITS = 52
_CELL_BITS = 5
"""Cells span at most 2^-5 of their values, times the coefficient of variation if below 1."""


@dataclass(frozen=True)
class Rows:
    by_group: Segments
    value: Floats
    weight: Floats

    @classmethod
    def where(cls, keep: Flags, by_group: Segments, value: Floats, weight: Floats) -> "Rows":
        return cls(Segments(by_group.sum(keep).astype(np.int64)), value[keep], weight[keep])

    @classmethod
    def one_each(cls, value: Floats, weight: Floats) -> "Rows":
        """A row for each group whose weight is not 0."""
        return cls.where(weight != 0, Segments(np.ones(len(value), np.int64)), value, weight)

    def total(self, terms: Floats | float = 1.0) -> Floats:
        """Per group, the weighted sum of `terms`, whose last axis runs over the rows."""
        return self.by_group.sum(terms * self.weight)

    def mean(self, terms: Floats) -> Floats:
        return self.total(terms) / self.total()

    def select(self, keep: Flags) -> "Rows":
        return Rows.where(keep, self.by_group, self.value, self.weight)

    def take(self, groups: Indices) -> "Rows":
        rows = self.by_group.rows_of(groups)
        return Rows(Segments(self.by_group.sizes[groups]), self.value[rows], self.weight[rows])

    def negated(self) -> "Rows":
        return Rows(self.by_group, self.value, -self.weight)

    def mapped(self, function: Callable[[Floats], Floats]) -> "Rows":
        return Rows(self.by_group, function(self.value), self.weight)

    def standardised(self, centre: Floats, spread: Floats) -> "Rows":
        spread_out = self.by_group.spread
        return self.mapped(lambda value: (value - spread_out(centre)) / spread_out(spread))

    def joined(self, other: "Rows") -> "Rows":
        """In each group these rows, then the other's."""
        if not len(other.value):
            return self
        ends = other.by_group.spread(self.by_group.starts + self.by_group.sizes)
        return Rows(
            Segments(self.by_group.sizes + other.by_group.sizes),
            np.insert(self.value, ends, other.value),
            np.insert(self.weight, ends, other.weight),
        )

    def variation(self) -> Floats:
        """The coefficient of variation."""
        mean = self.mean(self.value)
        return np.sqrt(self.mean((self.value / self.by_group.spread(mean) - 1) ** 2))

    def condensed(self, variation: Floats) -> "Rows":
        """Large groups reduced to about a thousand rows with the same sums of smooth functions.

        Values and weights must be positive. Each narrow cell of values becomes the two points
        of its Gauss rule, which keep its first three moments. Where `variation` is that of the
        failures, a log-likelihood changes by about 1e-10 a row.
        """
        sizes, starts = self.by_group.sizes.copy(), self.by_group.starts
        values, weights, done = [], [], 0
        for group in np.flatnonzero(sizes > _CONDENSE_ABOVE):
            rows = slice(starts[group], starts[group] + sizes[group])
            value, weight = _gauss_points(self.value[rows], self.weight[rows], variation[group])
            values += [self.value[done : rows.start], value]
            weights += [self.weight[done : rows.start], weight]
            sizes[group], done = len(value), rows.stop
        if not values:
            return self
        return Rows(
            Segments(sizes),
            np.concatenate([*values, self.value[done:]]),
            np.concatenate([*weights, self.weight[done:]]),
        )


@dataclass(frozen=True)
class Sample:
    failed: Rows
    survived: Rows
    """Times that were outlived. Late entry is a row of negative weight."""
    failed_before: Rows
    """Failures known only to have come before this time."""

    @property
    def failures(self) -> Floats:
        return self.failed.total() + self.failed_before.total()

    def take(self, groups: Indices) -> "Sample":
        return self.each(lambda rows: rows.take(groups))

    def only(self, is_kept: Flags) -> "Sample":
        """With no rows for the other groups."""
        return self.each(lambda rows: rows.select(rows.by_group.spread(is_kept)))

    def each(self, change: Callable[[Rows], Rows]) -> "Sample":
        return Sample(change(self.failed), change(self.survived), change(self.failed_before))


def _gauss_points(value: Floats, weight: Floats, variation: float) -> tuple[Floats, Floats]:
    # A float's leading bits are a logarithmic grid that costs no logarithm.
    extra_bits = int(np.ceil(-np.log2(variation))) if 0 < variation < 1 else 0
    shift = max(_MANTISSA_BITS - _CELL_BITS - extra_bits, 0)
    cell = value.view(np.int64) >> shift
    first_cell = cell.min()
    if cell.max() - first_cell > 4 * len(value):
        return value, weight
    share = value / (cell << shift).view(np.float64) - 1
    cell -= first_cell
    mass = np.bincount(cell, weight)
    used = np.flatnonzero(mass)
    mass, term, moments = mass[used], weight, []
    for _ in range(3):
        term = term * share
        moments.append(np.bincount(cell, term)[used] / mass)
    mean, second, third = moments
    variance = second - mean**2
    has_width = variance > 1e-9 * second
    variance = np.where(has_width, variance, 1.0)
    lean = (third - 3 * mean * second + 2 * mean**3) / (2 * variance)
    reach = np.sqrt(variance + lean**2)
    offsets = np.stack([lean - reach, lean + reach], axis=1) * has_width[:, None]
    upper_mass = mass * (reach - lean) / (2 * reach) * has_width
    edge = ((used + first_cell) << shift).view(np.float64)
    points = (edge[:, None] * (1 + mean[:, None] + offsets)).ravel()
    masses = np.stack([mass - upper_mass, upper_mass], axis=1).ravel()
    return points[masses > 0], masses[masses > 0]
