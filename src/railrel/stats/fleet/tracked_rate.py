"""A forecast for logs on a calendar clock, which follows the rate as it moves.

On a calendar, a trend may be ageing, but as well a change of equipment, traffic or coding, and
such changes do not carry on. So the forecast starts from where `rate_filter` leaves the rate.

Only a steady trend is carried on. A rate that has wandered is expected to stay near where it is,
but to give back part of its departure from the mean, and now and then to jump.
"""

import numpy as np
from scipy import special

from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.count_distribution import CountMixture
from railrel.stats.fleet.periods import Periods
from railrel.stats.fleet.rate_filter import (
    FLAT,
    LOG_LINEAR,
    POWER_LAW,
    STEADY_DRIFT,
    Accounts,
    log_chance,
)
from railrel.stats.fleet.seasons import find_seasons
from railrel.stats.histories import Floats

# A trend is carried on for at most this share of the time that the log covers, then held.
_TREND_REACH = 0.5
_FUTURE_STEPS = (np.arange(8) + 0.5) / 8
# These three were chosen on public logs; benchmarks/forecasts.py also has one that was held out.
_SHARE_GIVEN_BACK = 0.2
_JUMP_CHANCE = 0.15
_JUMP_IN_DRIFTS = 3.0

_ACCOUNTS = Accounts.of(
    trends={FLAT: 0.5, LOG_LINEAR: 0.25, POWER_LAW: 0.25},
    drifts={0.0: 0.25, 0.05: 0.1, 0.15: 0.1, 0.3: 0.15, 0.6: 0.15, 1.2: 0.15, 2.4: 0.1},
    noises={0.0: 0.4, 0.03: 0.15, 0.1: 0.15, 0.25: 0.15, 0.6: 0.15},
)


def track_rate(periods: Periods, horizon: Floats, future_exposure: Floats) -> CountMixture:
    """The count over `horizon`, a multiple of the log's length, for groups that have failures."""
    seasons = find_seasons(periods)
    exposure = periods.exposure * seasons.mean_factor(periods.middle, periods.width[:, None])
    ahead = horizon[:, None]
    future_exposure = future_exposure * seasons.mean_factor(1 + ahead / 2, ahead)[:, 0]
    mean_rate = periods.failures.sum(axis=1) / exposure.sum(axis=1)
    expected, drift, noise = exposure * mean_rate[:, None], _ACCOUNTS.drift, _ACCOUNTS.noise
    belief = _ACCOUNTS.first_belief(len(horizon))
    step, log_weight = drift**2 * periods.width[:, None], belief.level + _ACCOUNTS.log_prior
    for k, middle in enumerate(periods.middle.T):
        failures, due, trend = periods.failures[:, [k]], expected[:, [k]], _ACCOUNTS.shapes(middle)
        belief = belief.loosened(step * (middle[:, None] > 0))
        mean, variance = belief.log_rate(trend)
        variance = variance + noise**2
        log_weight += log_chance(failures, 1 / variance + 0.5, due * np.exp(mean) * variance)
        belief = belief.after(failures, due, trend, noise)

    times = [np.minimum(1 + horizon * share, 1 + _TREND_REACH) for share in _FUTURE_STEPS]
    trends = [_ACCOUNTS.shapes(time) for time in times]
    rate = np.mean([np.exp(belief.log_rate(trend)[0]) for trend in trends], axis=0)
    uncertainty = belief.log_rate(np.mean(trends, axis=0))[1]
    rate *= 1 + (uncertainty + noise**2) / 2
    rate += _SHARE_GIVEN_BACK * (drift > STEADY_DRIFT) * (1 - rate)
    uncertainty += noise**2 * ratio(periods.width, horizon, 0.0)[:, None]
    # The mean of a random walk over the horizon has a third of the variance of its end.
    wander = (step + drift**2 * ahead) / 3
    weight = special.softmax(log_weight, axis=1)
    return _counts(weight, (mean_rate * future_exposure)[:, None] * rate, uncertainty, wander)


def _counts(weight: Floats, mean: Floats, uncertainty: Floats, wander: Floats) -> CountMixture:
    """Each candidate with and without a jump. `uncertainty` and `wander` are log variances."""
    weight = np.hstack([weight * (1 - _JUMP_CHANCE), weight * _JUMP_CHANCE])
    uncertainty = np.hstack([uncertainty + wander, uncertainty + _JUMP_IN_DRIFTS**2 * wander])
    mean = np.hstack([mean, mean])
    return CountMixture(weight, mean, mean + mean**2 / (1 / uncertainty + 0.5))
