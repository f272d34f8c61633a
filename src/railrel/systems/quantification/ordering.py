"""For a priority-and gate: the chance that its inputs, once all failed, did so in order."""

from collections.abc import Callable

import numpy as np

from railrel.systems.model import Array

_TOLERANCE = 1e-7
_NEGLIGIBLE = 1e-13
_MOST_HALVINGS = 7
_EARLY_DECADES = 30
_CELLS_PER_DECADE = 8


def order_probability(failed_by: Callable[[Array], Array], times: Array) -> Array | None:
    """P(T1 < T2 < ... | all by t) at each time, or None if the integral does not settle.

    `failed_by(times)` gives the distribution functions, of shape (inputs, ..., times). The grid is
    halved until two successive Richardson extrapolations agree.
    """
    positive = times[times > 0] if times.any() else np.ones(1)
    first, last = np.log10(positive.min()), np.log10(positive.max())
    early = np.arange(first - _EARLY_DECADES, first - 6)
    late = np.arange(first - 6, last, 1 / _CELLS_PER_DECADE)
    grid = np.unique(np.concatenate([[0], 10**early, 10**late, times]))
    coarse, extrapolated = None, None
    for _ in range(_MOST_HALVINGS + 1):
        grid = _halved(grid)
        fine = _integrate(failed_by(grid))[..., np.searchsorted(grid, times)]
        if coarse is not None:
            earlier, extrapolated = extrapolated, fine + (fine - coarse) / 3
            if earlier is not None and np.allclose(earlier, extrapolated, _TOLERANCE, _NEGLIGIBLE):
                return np.clip(extrapolated, 0, 1)
        coarse = fine
    return None


def _halved(grid: Array) -> Array:
    return np.unique(np.concatenate([grid, np.sqrt(grid[1:]) * np.sqrt(grid[:-1])]))


def _integrate(failed: Array) -> Array:
    """G_k(t) = integral of G_(k-1) dF_k by trapezoids, as a share of the product of all F."""
    ordered = failed[0]
    for distribution in failed[1:]:
        steps = (ordered[..., 1:] + ordered[..., :-1]) / 2 * np.diff(distribution)
        ordered = np.concatenate([np.zeros_like(steps[..., :1]), steps.cumsum(axis=-1)], axis=-1)
    every = failed.prod(axis=0)
    return np.divide(ordered, every, out=np.zeros_like(every), where=every > 0)
