"""The mean time to failure: the area under the reliability curve."""

from collections.abc import Callable
from functools import cache

import numpy as np

from railrel.systems.model import Array

_SCAN: Array = np.logspace(-20, 60, 81, dtype=float)
_TOLERANCE = 1e-9
_NODES = 8
_MOST_HALVINGS = 30


def area_under(reliability: Callable[[Array], Array]) -> float | None:
    """The integral from 0 on, or None if the curve does not fall to 0 fast enough to have one.

    A scan finds the decades that matter. Panels over ln t are then halved until each agrees with
    its halves. Lobatto's nodes include a panel's ends, so no steep fall can hide beside them.
    """
    weights = _SCAN * reliability(_SCAN)
    if not weights.any():
        return 0.0
    negligible = _TOLERANCE * 1e-3 * weights.max()
    if not weights[-1] < negligible:
        return None
    matters = np.flatnonzero(weights >= negligible)
    edges = np.log(_SCAN[max(matters[0] - 1, 0) : matters[-1] + 2])
    starts, widths = edges[:-1], np.diff(edges)
    whole, total = _panel_areas(reliability, starts, widths), 0.0
    for _ in range(_MOST_HALVINGS):
        starts, widths = np.concatenate([starts, starts + widths / 2]), np.tile(widths / 2, 2)
        halves = _panel_areas(reliability, starts, widths)
        error = np.abs(halves.reshape(2, -1).sum(axis=0) - whole)
        is_open = np.tile(error > _TOLERANCE * 0.1 * weights.max(), 2)
        total += halves[~is_open].sum()
        if not is_open.any():
            return float(total)
        starts, widths, whole = starts[is_open], widths[is_open], halves[is_open]
    return float(total + whole.sum())


@cache
def _lobatto_rule() -> tuple[Array, Array]:
    legendre = np.polynomial.Legendre.basis(_NODES - 1)
    nodes = np.concatenate([[-1], legendre.deriv().roots(), [1]])
    return nodes, 2 / (_NODES * (_NODES - 1) * legendre(nodes) ** 2)


def _panel_areas(reliability: Callable[[Array], Array], starts: Array, widths: Array) -> Array:
    nodes, weights = _lobatto_rule()
    times = np.exp(starts[:, None] + widths[:, None] * (nodes + 1) / 2)
    return (times * reliability(times.ravel()).reshape(times.shape)) @ weights * widths / 2
