"""Likelihood-ratio bounds, read off the edge of the likelihood region.

The bounds of any figure are its extremes over the parameters whose log-likelihood is within
score^2 / 2 of the maximum. Measured in standard errors that region is nearly a circle, so a few
radii and their Fourier series give its edge, and one edge serves all the figures.
"""

from collections.abc import Iterator

import numpy as np

from railrel.families.base import (
    Family,
)
from railrel.stats.estimation.fit import Fit
from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.histories import Floats, Indices

_RAYS = (16, 48, 144)
"""Each is tried on the regions that the one before left rough, from the points that it gave."""
_POINTS_A_RAY = 3
_SMOOTH = 2e-4
"""Of the last terms in the Fourier series of ln(radius). The bounds' error is far smaller."""
_MOST_STEPS = 40
_CLOSE = 3e-3
"""Of the product of the last two misses. The step taken from them leaves a small part of it."""
_FARTHEST = 30.0


def region_edges(
    likelihood: Likelihood, fit: Fit, score: float
) -> Iterator[tuple[Indices, Family]]:
    """Some groups at a time, with the models around their edges as (point, group).

    A group whose region is not closed is left out.
    """
    groups = np.arange(len(fit.failures))
    start = np.full((_RAYS[0], len(groups)), score)
    for rays in _RAYS:
        radii = _radii(likelihood.take(groups), fit.take(groups), score, start)
        spectrum = np.fft.rfft(np.log(radii), axis=0) / rays
        spectrum[-1] /= 2
        roughness = np.abs(spectrum[-2:]).max(axis=0)
        is_done = roughness < (np.inf if rays == _RAYS[-1] else _SMOOTH)
        points = _POINTS_A_RAY * rays
        fine = np.exp(np.fft.irfft(spectrum, points, axis=0) * points)
        edge = fine[:, is_done] * _directions(points)
        yield groups[is_done], fit.take(groups[is_done]).model_at(edge)
        is_rough = ~is_done & np.isfinite(roughness)
        groups, start = groups[is_rough], fine[:, is_rough]
        if not len(groups):
            break


def extremes(around_edge: Floats, is_signed: bool = False) -> tuple[Floats, Floats]:
    """The least and the greatest of a figure's values around the edge."""
    if is_signed:
        return -_peak(-around_edge), _peak(around_edge)
    logs = np.log(np.maximum(around_edge, 0))
    return np.exp(-_peak(-logs)), np.exp(_peak(logs))


def _peak(values: Floats) -> Floats:
    """The top of the parabola through the highest point and its neighbours."""
    groups, top = np.arange(values.shape[1]), values.argmax(axis=0)
    before, highest, after = (values[(top + step) % len(values), groups] for step in (-1, 0, 1))
    rise = (after - before) ** 2 / (8 * (2 * highest - before - after))
    return highest + np.where(np.isfinite(rise), rise, 0.0)


def _directions(count: int) -> Floats:
    angles = np.arange(count)[:, None] * (2 * np.pi / count)
    return np.stack([np.cos(angles), np.sin(angles)])


def _radii(likelihood: Likelihood, fit: Fit, score: float, radius: Floats) -> Floats:
    """Bracketed secant steps.

    The root of twice the drop in log-likelihood starts out equal to the radius, and the bend
    ln(radius / root) / root changes so slowly that two steps are usually enough.
    """
    found = np.full(radius.shape, np.nan)
    groups = np.arange(len(fit.failures))
    inside, outside = np.zeros(found.shape), np.full(found.shape, np.inf)
    last_bend, last_miss = np.full(found.shape, np.nan), np.full(found.shape, -score)
    for _ in range(_MOST_STEPS):
        drop = fit.log_likelihood - likelihood(fit.theta_at(radius * _directions(len(radius))))[0]
        root = np.sqrt(2 * np.maximum(drop, 0))
        miss, bend = root - score, np.log(radius / root) / root
        inside, outside = np.where(miss < 0, radius, inside), np.where(miss < 0, outside, radius)
        change = (bend - last_bend) / (miss - last_miss)
        secant = score * np.exp(score * (bend - miss * np.where(np.isfinite(change), change, 0)))
        is_close = np.abs(miss) * np.maximum(np.abs(last_miss), np.abs(miss)) < _CLOSE
        is_new = is_close & np.isnan(found[:, groups])
        found[:, groups] = np.where(is_new, secant, found[:, groups])
        is_usable = (secant > inside) & (secant < np.minimum(outside, 3 * radius))
        fallback = np.where(np.isinf(outside), 2 * radius, (inside + outside) / 2)
        state = (np.where(is_usable, secant, fallback), inside, outside, bend, miss)
        is_open = np.isnan(found[:, groups]) & (inside < _FARTHEST * score)
        going = np.flatnonzero(is_open.any(axis=0))
        if not len(going):
            break
        if len(going) < len(groups):
            likelihood, fit, groups = likelihood.take(going), fit.take(going), groups[going]
        radius, inside, outside, last_bend, last_miss = (values[:, going] for values in state)
    return found
