"""What a family contributes to its maximum-likelihood fit.

Each group's times, or their logarithms, are standardised to u = (time - centre) / spread, so the
unit of time plays no part. The fit moves two working parameters, `theta`, which are unbounded and
of order 1. In a location-scale family, z = exp(theta[1]) u - theta[0] is the standard variate.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

Terms = list[Floats]
"""A value and, if asked for, its derivatives by theta: by 0, 1, 00, 01 and 11."""

HALF_LOG_TWO_PI = 0.5 * np.log(2 * np.pi)


class SampleSummary(NamedTuple):
    """What a life distribution may guess its first theta from. Arrays run over the groups."""

    failures: Floats
    failed_share: Floats
    """Failures over failures and censored units."""
    total: Callable[[Callable[[Floats], Floats]], Floats]
    """The sum of a function of u over the failed and the censored units."""
    centre: Floats
    mean_log_time: Floats
    """Of the failures."""
    weibull_shape: Floats
    """The Weibull is fitted first. Where it has no estimate, this is a guess from the spread."""


def location_scale_terms(
    standard: Callable[[Floats, bool], Terms],
    theta: Floats,
    u: Floats,
    derivatives: bool,
    is_density: bool,
) -> Terms:
    """Terms in theta, from a function of z that also gives its first two derivatives."""
    scaled = np.exp(theta[1]) * u
    value, *slopes = standard(scaled - theta[0], derivatives)
    if is_density:
        value = value + theta[1]
    if not derivatives:
        return [value]
    first, second = slopes
    by_scale, cross = first * scaled, second * scaled
    return [value, -first, by_scale + is_density, second, -cross, cross * scaled + by_scale]


def location_and_scale(theta: Floats, centre: Floats, spread: Floats) -> tuple[Floats, Floats]:
    """Mu and sigma of a location-scale family, on the scale that was standardised."""
    sigma = spread * np.exp(-theta[1])
    return centre + theta[0] * sigma, sigma
