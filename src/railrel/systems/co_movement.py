"""How far the rates of groups move together, and with them the errors of their estimates.

Traffic, weather and the habits of reporting move all subsystems at once. Independent draws would
let such errors cancel, and make a system's bounds too narrow.
"""

import numpy as np

from railrel.systems.model import Array

_YEAR = 12
_MONTHS = 6
"""In each stretch that is set against the same stretch a year before, so that seasons cancel."""
# Overlapping stretches repeat each other: 1.5 (2 m^2 + 1) / 3 m of them tell as much as one.
_MONTHS_PER_VALUE = (2 * _MONTHS**2 + 1) / (2 * _MONTHS)
_FEWEST_VALUES = 2


def rate_correlations(failures: Array, exposure: Array, shared: Array) -> Array:
    """The correlations of groups (rows), from their failures and exposure by month (columns).

    `shared` has the share of a subsystem's failures that are its component's, and 0 for other
    pairs. Each pair's correlation is shrunk towards the mean of all pairs, and that towards 0, by
    the part of it that chance would give (James and Stein). None is taken as negative.
    """
    found, noise = _observed_correlations(_departures(failures, exposure))
    is_known = np.isfinite(found) & (shared == 0) & ~np.eye(len(found), dtype=bool)
    shrunk = np.zeros_like(found)
    if is_known.any():
        values, noise = found[is_known], noise[is_known].mean()
        mean = values.mean()
        common = mean * _kept(mean**2, noise / (len(values) / 2))
        shrunk[is_known] = common + (values - mean) * _kept(values.var(), noise)
    correlations = np.maximum(shrunk.clip(0, 1), np.sqrt(shared))
    np.fill_diagonal(correlations, 1)
    return correlations


def _kept(square: float, noise: float) -> float:
    return 1 - noise / square if square > noise else 0.0


def _departures(failures: Array, exposure: Array) -> Array:
    """Each stretch's count less its share of both years', in standard deviations of that share."""

    def stretches(monthly: Array) -> tuple[Array, Array]:
        so_far = np.pad(monthly, ((0, 0), (1, 0))).cumsum(axis=1)
        sums = so_far[:, _MONTHS:] - so_far[:, :-_MONTHS]
        return sums[:, _YEAR:], sums[:, :-_YEAR]

    (count, count_before), (time, time_before) = stretches(failures), stretches(exposure)
    with np.errstate(divide="ignore", invalid="ignore"):
        share, total = time / (time + time_before), count + count_before
        departures = (count - share * total) / np.sqrt(np.maximum(total, 1) * share * (1 - share))
    return np.where(time * time_before > 0, departures, np.nan)


def _observed_correlations(departures: Array) -> tuple[Array, Array]:
    """Over the months that each pair has in common; and the variance that chance gives each."""
    is_seen = np.isfinite(departures).astype(float)
    values = np.where(is_seen, departures, 0)
    months = is_seen @ is_seen.T
    with np.errstate(divide="ignore", invalid="ignore"):
        means = values @ is_seen.T / months
        variances = values**2 @ is_seen.T / months - means**2
        variances = np.where(variances > 1e-9, variances, np.nan)
        found = (values @ values.T / months - means * means.T) / np.sqrt(variances * variances.T)
        noise = _MONTHS_PER_VALUE / months
    return np.where(noise <= 1 / _FEWEST_VALUES, found, np.nan), noise
