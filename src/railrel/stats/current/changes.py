"""Lasting changes in a rate, from its counts in months or other periods.

Cuts are added one by one where they raise the Poisson likelihood most. Then the weakest are taken
away again, until each is worth more than `THRESHOLD` times the variance that spells explain.
Judging them together finds a rise that was later undone, which no single cut shows.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.stats.fleet.arrays import is_last, ratio
from railrel.stats.histories import Flags, Floats, Indices

SHORTEST = 3
"""A level lasts at least so many periods."""
THRESHOLD = 11.0
"""Twice the gain in log-likelihood."""
_SEVERAL_FACTOR = 1.5
"""Several cuts can frame a mere spell, so each needs this much more."""
# A cut that was placed where it fits best hides some of the dispersion and the correlation.
# These were set on simulated steady logs.
_PERIODS_A_CUT = 3
_CORRELATION_A_CUT = 4
_CORRELATION_GROWTH = 10
_MOST_CORRELATION = 0.8


@dataclass(frozen=True)
class Changes:
    """One entry a change, sorted by group and time. Counts run to the neighbouring changes."""

    group: Indices
    period: Indices
    """The first at the new level."""
    failures_before: Floats
    failures_after: Floats
    exposure_before: Floats
    exposure_after: Floats
    inflation: Floats
    """The factor by which spells raise the variance of a long count."""

    @property
    def is_latest(self) -> Flags:
        return is_last(self.group)

    @property
    def rate_before(self) -> Floats:
        return np.maximum(self.failures_before, 0.5) / self.exposure_before

    @property
    def rate_after(self) -> Floats:
        return np.maximum(self.failures_after, 0.5) / self.exposure_after

    def levels(self, shape: tuple[int, ...]) -> Floats:
        """Each group's rate in each period, as a multiple of that in its first."""
        steps = np.ones(shape)
        steps[self.group, self.period] = self.rate_after / self.rate_before
        return steps.cumprod(axis=1)

    def ratio_bounds(self, confidence: float) -> tuple[Floats, Floats]:
        """Given their sum, the count after is binomial: these are its exact bounds, as odds."""
        tail = (1 - confidence) / 2
        before, after = self.failures_before / self.inflation, self.failures_after / self.inflation
        low = np.where(after > 0, special.betaincinv(after, before + 1, tail), 0)
        high = np.where(before > 0, special.betaincinv(after + 1, before, 1 - tail), 1)
        exposures = self.exposure_before / self.exposure_after
        return exposures * low / (1 - low), exposures * ratio(high, 1 - high)


@dataclass(frozen=True)
class _Series:
    """Running sums from 0: one row a group, one column an edge between observed periods."""

    failures: Floats
    exposure: Floats
    length: Floats
    squares: Floats
    """Of failures^2 / exposure."""
    periods: Indices
    """How many were observed."""

    def where(self, rows: Indices) -> "_Series":
        return _Series(*(values[rows] for values in vars(self).values()))


def find_changes(failures: Floats, exposure: Floats, length: Floats, most: int = 8) -> Changes:
    """One row a group and one column a period. `length` is 1 for a whole period."""
    is_observed = exposure > 0
    order = np.argsort(~is_observed, axis=1, kind="stable")

    def summed(values: Floats) -> Floats:
        observed = np.take_along_axis(values * is_observed, order, 1)
        return np.pad(observed.cumsum(axis=1), ((0, 0), (1, 0)))

    squares = summed(ratio(failures**2, exposure, 0.0))
    series = _Series(
        summed(failures), summed(exposure), summed(length), squares, is_observed.sum(1)
    )
    cuts = _pruned(series, _proposed(series, most))
    group, edge = np.nonzero(cuts)
    (failures_before, failures_after), (exposure_before, exposure_after) = (
        [side[cuts] for side in _sides(total, *_neighbours(cuts))]
        for total in (series.failures, series.exposure)
    )
    return Changes(
        group,
        order[group, edge],
        failures_before,
        failures_after,
        exposure_before,
        exposure_after,
        _inflation(series.where(group), cuts[group]),
    )


def _proposed(series: _Series, most: int) -> Flags:
    cuts = np.zeros(series.failures.shape, dtype=bool)
    rows = np.arange(len(cuts))
    for _ in range(most):
        gains = np.where(cuts[rows], 0, _gains(series.where(rows), cuts[rows]))
        is_worthy = gains.max(axis=1) > THRESHOLD
        rows = rows[is_worthy]
        if not len(rows):
            break
        cuts[rows, gains[is_worthy].argmax(axis=1)] = True
    return cuts


def _pruned(series: _Series, cuts: Flags) -> Flags:
    rows = np.flatnonzero(cuts.any(axis=1))
    while len(rows):
        some = series.where(rows)
        cuts[rows] = own = _moved_to_best(some, cuts[rows])
        inflation = np.maximum(_inflation(some, own)[:, None], _short_side_dispersion(some, own))
        gains = np.where(own, _gains(some, own) / inflation, np.inf)
        is_weak = gains.min(axis=1) <= THRESHOLD * np.where(own.sum(axis=1) > 1, _SEVERAL_FACTOR, 1)
        cuts[rows[is_weak], gains[is_weak].argmin(axis=1)] = False
        rows = rows[is_weak & (own.sum(axis=1) > 1)]
    return cuts


def _moved_to_best(series: _Series, cuts: Flags) -> Flags:
    """Each cut in turn, to the best place between its neighbours."""
    edges = np.arange(cuts.shape[1])
    for number in range(1, cuts.sum(axis=1).max() + 1):
        rows, edge = np.nonzero(cuts & (cuts.cumsum(axis=1) == number))
        first, last = (each[np.arange(len(rows)), edge, None] for each in _neighbours(cuts[rows]))
        cuts[rows, edge] = False
        gains = _gains(series.where(rows), cuts[rows])
        cuts[rows, np.where((first < edges) & (edges < last), gains, -2).argmax(axis=1)] = True
    return cuts


def _neighbours(cuts: Flags) -> tuple[Indices, Indices]:
    """For each edge, the cut or end before it and the one after it."""
    edges, end = np.arange(cuts.shape[1]), cuts.shape[1] - 1
    before = np.maximum.accumulate(np.where(cuts, edges, 0), axis=1)
    after = np.minimum.accumulate(np.where(cuts, edges, end)[:, ::-1], axis=1)[:, ::-1]
    return (
        np.pad(before[:, :-1], ((0, 0), (1, 0))),
        np.pad(after[:, 1:], ((0, 0), (0, 1)), constant_values=end),
    )


def _sides(total: Floats, first: Indices, last: Indices) -> tuple[Floats, Floats]:
    """The sums from each edge back to `first` and on to `last`."""
    return total - np.take_along_axis(total, first, 1), np.take_along_axis(total, last, 1) - total


def _short_side_dispersion(series: _Series, cuts: Flags) -> Floats:
    """Pearson's, in the shorter level beside each edge. It is large if one storm made the level."""
    first, last = _neighbours(cuts)
    length = _sides(series.length, first, last)
    failures, exposure, squares, periods = (
        np.where(np.less(*length), *_sides(total, first, last))
        for total in (series.failures, series.exposure, series.squares, series.length)
    )
    return ratio(ratio(squares * exposure, failures, 0.0) - failures, periods - 1, 0.0)


def _gains(series: _Series, cuts: Flags) -> Floats:
    """Twice the log-likelihood that a cut at each edge adds; -1 if a level is too short."""
    first, last = _neighbours(cuts)
    failures, exposure, length = (
        _sides(total, first, last) for total in (series.failures, series.exposure, series.length)
    )

    def fit(count: Floats, time: Floats) -> Floats:
        return special.xlogy(count, ratio(count, time, 1.0))

    gain = sum(map(fit, failures, exposure)) - fit(np.add(*failures), np.add(*exposure))
    # February is short, and the clocks change.
    return np.where(np.minimum(*length) >= SHORTEST - 0.1, 2 * gain, -1)


def _inflation(series: _Series, cuts: Flags) -> Floats:
    """About the levels or, as they leave spells of their own in a gradual change, about a line."""
    before, after = _neighbours(cuts)
    first, last = before[:, 1:], after[:, :-1]
    failures, exposure = (
        np.take_along_axis(total, last, 1) - np.take_along_axis(total, first, 1)
        for total in (series.failures, series.exposure)
    )
    return np.minimum(
        _inflation_about(series, ratio(failures, exposure, 0.0), cuts.sum(axis=1)),
        _inflation_about(series, _straight_line(series), 1),
    )


def _straight_line(series: _Series) -> Floats:
    """The rate in each period by least squares, kept above a tenth of its mean."""
    failures, exposure = np.diff(series.failures), np.diff(series.exposure)
    mean = series.failures[:, -1:] / series.exposure[:, -1:]
    time = series.exposure[:, 1:] - exposure / 2 - series.exposure[:, -1:] / 2
    slope = (failures * time).sum(axis=1) / (exposure * time**2).sum(axis=1)
    return np.maximum(mean + slope[:, None] * time, mean / 10)


def _inflation_about(series: _Series, rate: Floats, cuts: Indices | int) -> Floats:
    """Pearson's dispersion times (1 + rho) / (1 - rho), with rho the lag-1 correlation."""
    expected = np.diff(series.exposure) * rate
    residuals = ratio(np.diff(series.failures) - expected, np.sqrt(expected), 0.0)
    squares, periods = (residuals**2).sum(axis=1), (expected > 0).sum(axis=1)
    dispersion = np.maximum(squares / np.maximum(periods - _PERIODS_A_CUT * cuts, 1), 1)
    correlation = ratio((residuals[:, 1:] * residuals[:, :-1]).sum(axis=1), squares, 0.0)
    hidden = _CORRELATION_A_CUT * (1 + _CORRELATION_GROWTH * correlation.clip(0))
    correlation = (correlation + hidden * cuts / series.periods).clip(0, _MOST_CORRELATION)
    return dispersion * (1 + correlation) / (1 - correlation)
