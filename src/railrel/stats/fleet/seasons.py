"""A yearly cycle in the failure rate, which would otherwise be taken for drift."""

from dataclasses import dataclass

import numpy as np

from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.periods import PERIODS, Periods
from railrel.stats.histories import Floats

_FEWEST_YEARS = 1.9
# A cycle counts only by as much as its F statistic exceeds this; chance does so once in twenty.
_CHANCE_F = 3.0
_LEAST_FACTOR = 0.2


@dataclass(frozen=True)
class Seasons:
    """The rate is multiplied by 1 + Re(wave * exp(2 pi i t / year))."""

    wave: np.typing.NDArray[np.complex128]
    year: Floats
    """As a share of the log's length."""

    def mean_factor(self, middle: Floats, width: Floats) -> Floats:
        """Over stretches of time: one row a group."""
        cycle = _mean_cycle(middle, width, self.year)
        return np.maximum(1 + (self.wave[:, None] * cycle).real, _LEAST_FACTOR)


def _mean_cycle(middle: Floats, width: Floats, year: Floats) -> np.typing.NDArray[np.complex128]:
    cycle = np.exp(2j * np.pi * middle / year[:, None]) * np.sinc(width / year[:, None])
    return np.asarray(cycle, dtype=complex)


def find_seasons(periods: Periods) -> Seasons:
    """Regress each period's departure from the year around it on one sine wave."""
    year = periods.year
    distance = np.abs(np.arange(PERIODS)[:, None] - np.arange(PERIODS))
    reach = (year / periods.width / 2)[:, None, None]
    nearby = np.clip(reach + 0.5 - distance, 0, 1)
    failures, exposure = (
        np.einsum("gij,gj->gi", nearby, values) for values in (periods.failures, periods.exposure)
    )
    expected = periods.exposure * ratio(failures, exposure, 0.0)
    residual = ratio(periods.failures - expected, np.sqrt(expected), 0.0)
    cycle = _mean_cycle(periods.middle, periods.width[:, None], year) * np.sqrt(expected)
    design = np.stack([cycle.real, -cycle.imag], axis=-1)
    coefficients = np.einsum("gki,gi->gk", np.linalg.pinv(design), residual)
    explained = (np.einsum("gik,gk->gi", design, coefficients) ** 2).sum(axis=1)
    freedom = np.maximum((expected > 0).sum(axis=1) - 2 - 1 / year, 1)
    noise = np.maximum(((residual**2).sum(axis=1) - explained) / freedom, 1)
    trust = np.maximum(1 - ratio(2 * _CHANCE_F * noise, explained, np.inf), 0)
    is_seen = (year * _FEWEST_YEARS <= 1) & (periods.width <= year / 3)
    return Seasons(trust * is_seen * (coefficients @ [1, 1j]), year)
