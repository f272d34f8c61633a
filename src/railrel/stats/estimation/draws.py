"""Parameter sets whose spread is the uncertainty of one group's fit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from railrel.families import family_named
from railrel.stats.estimation.fit import Fit
from railrel.stats.histories import Floats


@dataclass(frozen=True)
class Uncertainty:
    """Plain numbers, so that a table can hold them. `Fit` and `Analysis` explain each."""

    model: str
    theta: Sequence[float]
    root_covariance: Sequence[float]
    centre: float
    spread: float
    dispersion: float
    rate_shape: float
    rate_exposure: float

    def draw(self, count: int, random: np.random.Generator) -> dict[str, Floats]:
        """A constant rate is gamma distributed, and any other model's theta normal."""
        if family_named(self.model).has_constant_rate:
            return {"rate": random.gamma(self.rate_shape, size=count) / self.rate_exposure}
        fit = Fit(
            self.model,
            failures=np.full(1, np.nan),
            log_likelihood=np.full(1, np.nan),
            theta=np.array(self.theta)[:, None],
            root_covariance=np.array(self.root_covariance)[:, None],
            centre=np.array([self.centre]),
            spread=np.array([self.spread]),
        )
        scores = random.standard_normal((2, count)) * np.sqrt(self.dispersion)
        return fit.model_at(scores).parameters
