"""What is known of a rate: its logarithm as a mixture of normal distributions."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.stats.histories import Floats

_GRID_SCORES = np.linspace(-7, 7, 57)
_GRID_POINTS = 200
_LEAST_WEIGHT = 1e-5
_HALVINGS = 26


@dataclass(frozen=True)
class RateMixture:
    """The last axis runs over the normal distributions, and any before it over groups."""

    weights: Floats
    means: Floats
    deviations: Floats

    def share_below(self, log_rate: Floats) -> Floats:
        scores = (log_rate[..., None] - self.means) / self.deviations
        return np.asarray((self.weights * special.ndtr(scores)).sum(axis=-1))

    def quantile(self, share: float) -> Floats:
        """Each group's rate. It lies between the normals' own quantiles, so halve that range."""
        own = self.means + special.ndtri(share) * self.deviations
        low, high = own.min(axis=-1), own.max(axis=-1)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_below = self.share_below(middle) < share
            low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
        return np.exp((low + high) / 2)

    def quantiles(self, shares: Floats) -> Floats:
        """Many of one group's, interpolated on normal scores."""
        grid = self.means + _GRID_SCORES[:, None] * self.deviations
        grid = np.sort(grid[:, self.weights > _LEAST_WEIGHT], axis=None)
        grid = grid[np.linspace(0, len(grid) - 1, _GRID_POINTS).astype(int)]
        scores = special.ndtri(self.share_below(grid).clip(1e-15, 1 - 1e-15))
        return np.exp(np.interp(special.ndtri(shares), scores, grid))
