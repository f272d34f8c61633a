"""The rate at the end of a log, from the filter that also makes the forecast."""

from dataclasses import replace

import numpy as np

from railrel.stats.current.mixture import RateMixture
from railrel.stats.fleet.periods import Periods
from railrel.stats.fleet.rate_filter import FLAT, LOG_LINEAR, POWER_LAW, Accounts, Jumps, run_filter
from railrel.stats.histories import Floats

_ACCOUNTS = Accounts.of(
    trends={FLAT: 0.5, LOG_LINEAR: 0.25, POWER_LAW: 0.25},
    drifts={0.0: 0.25, 0.05: 0.1, 0.15: 0.1, 0.3: 0.15, 0.6: 0.15, 1.2: 0.15, 2.4: 0.1},
    noises={0.0: 0.4, 0.03: 0.15, 0.1: 0.15, 0.25: 0.15, 0.6: 0.15},
)
_JUMPS = Jumps(expected=0.5, size=0.7)


def rate_at_end(periods: Periods) -> RateMixture:
    """Failures per unit of `periods.exposure`, for groups that have some."""
    mean_rate = (periods.failures.sum(axis=1) + 0.5) / periods.exposure.sum(axis=1)
    expected = periods.exposure * mean_rate[:, None]
    belief, weights = run_filter(_ACCOUNTS, periods, expected, _JUMPS)
    mean, variance = belief.log_rate(_ACCOUNTS.shapes(np.ones(1)))
    # Noise averages out over the coming periods, to exp(noise^2 / 2) times the level.
    mean = mean + _ACCOUNTS.noise**2 / 2 + np.log(mean_rate)[:, None]
    variance = variance + _ACCOUNTS.drift**2 * periods.width[:, None] / 2
    return RateMixture(weights, mean, np.sqrt(variance))


def rescaled(mixture: RateMixture, factor: Floats, log_variance: Floats) -> RateMixture:
    """The rates times an uncertain factor."""
    return replace(
        mixture,
        means=mixture.means + np.log(factor)[:, None],
        deviations=np.sqrt(mixture.deviations**2 + log_variance[:, None]),
    )
