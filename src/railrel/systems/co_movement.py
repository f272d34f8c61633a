"""How far the rates of groups move together, and with them the errors of their estimates.

Traffic, weather and the habits of reporting move all subsystems at once. Independent draws would
let such errors cancel, and make a system's bounds too narrow.
"""

import numpy as np

from railrel.systems.model import Array
from railrel.systems.structure import Flags

_YEAR = 12
_MONTHS = 6
"""In each stretch that is set against the same stretch a year before, so that seasons cancel."""
# Overlapping stretches repeat each other: 1.5 (2 m^2 + 1) / 3 m of them tell as much as one.
_MONTHS_PER_VALUE = (2 * _MONTHS**2 + 1) / (2 * _MONTHS)
_FEWEST_VALUES = 2
_LEAST_SIGNAL = 0.5
"""Of a group's departures, at least this share is taken as movement of its rate."""


def rate_correlations(failures: Array, exposure: Array, shared: Array, has_trend: Flags) -> Array:
    """The correlations of groups (rows), from their failures and exposure by month (columns).

    `shared` has the share of a subsystem's failures that are its component's, and 0 for other
    pairs. Where a group's estimate `has_trend`, a steady rise or fall is no error of it.

    Each pair's correlation is shrunk towards the mean of all pairs, and that towards 0, by the
    part of it that chance would give (James and Stein). It is then raised for the counts' own
    noise, which hides some of it (Spearman). None is taken as negative.
    """
    departures, deviations = _departures(failures, exposure)
    # A steady trend moves each count by a multiple of its variance.
    trends = (departures * deviations).sum(axis=1) / np.maximum((deviations**2).sum(axis=1), 1e-9)
    departures -= (has_trend * trends)[:, None] * deviations
    is_seen = (deviations > 0).astype(float)
    found, noise = _observed_correlations(departures, is_seen)
    is_known = np.isfinite(found) & (shared == 0) & ~np.eye(len(found), dtype=bool)
    shrunk = np.zeros_like(found)
    if is_known.any():
        values, noise = found[is_known], noise[is_known].mean()
        mean = values.mean()
        common = mean * _kept(mean**2, noise / (len(values) / 2))
        shrunk[is_known] = common + (values - mean) * _kept(values.var(), noise)
    variances = (departures**2).sum(axis=1) / np.maximum(is_seen.sum(axis=1), 1)
    signal = 1 - 1 / np.maximum(variances, 1 / (1 - _LEAST_SIGNAL))
    shrunk /= np.sqrt(np.outer(signal, signal))
    correlations = np.maximum(shrunk.clip(0, 1), np.sqrt(shared))
    np.fill_diagonal(correlations, 1)
    return correlations


def _kept(square: float, noise: float) -> float:
    return 1 - noise / square if square > noise else 0.0


def _departures(failures: Array, exposure: Array) -> tuple[Array, Array]:
    """Each stretch's count less its share of both years', in standard deviations of that share.

    With them, those standard deviations. Both are 0 where a stretch was not observed.
    """

    def stretches(monthly: Array) -> tuple[Array, Array]:
        so_far = np.pad(monthly, ((0, 0), (1, 0))).cumsum(axis=1)
        sums = so_far[:, _MONTHS:] - so_far[:, :-_MONTHS]
        return sums[:, _YEAR:], sums[:, :-_YEAR]

    (count, count_before), (time, time_before) = stretches(failures), stretches(exposure)
    with np.errstate(divide="ignore", invalid="ignore"):
        share, total = time / (time + time_before), count + count_before
        deviations = np.sqrt(np.maximum(total, 1) * share * (1 - share))
        departures = (count - share * total) / deviations
    is_seen = time * time_before > 0
    return np.where(is_seen, departures, 0), np.where(is_seen, deviations, 0)


def _observed_correlations(departures: Array, is_seen: Array) -> tuple[Array, Array]:
    """Over the months that each pair has in common; and the variance that chance gives each."""
    squares = departures**2 @ is_seen.T
    with np.errstate(divide="ignore", invalid="ignore"):
        found = departures @ departures.T / np.sqrt(squares * squares.T)
        noise = _MONTHS_PER_VALUE / (is_seen @ is_seen.T)
    return np.where(noise <= 1 / _FEWEST_VALUES, found, np.nan), noise
