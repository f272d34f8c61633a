"""A forecast for logs on a calendar clock, which follows the rate as it moves.

On a calendar, a trend may be ageing, but as well a change of equipment, traffic or coding, and
such changes do not carry on. So the log is cut into periods, and the count of each is taken as
Poisson with

    log(rate) = level + slope * trend(time) + season + noise,

where the level is a random walk. A candidate is one kind of trend (none, log-linear or power law)
with one size of drift and of noise. Each is run as a dynamic Poisson model (West, Harrison and
Migon) and weighted by how well it predicted each period from those before it.

Only a steady trend is carried on. A rate that has wandered is expected to stay near where it is,
but to give back part of its departure from the mean, and now and then to jump.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import special

from railrel.stats.fleet.arrays import ratio
from railrel.stats.fleet.count_distribution import CountMixture
from railrel.stats.fleet.periods import PERIODS, Periods
from railrel.stats.fleet.seasons import find_seasons
from railrel.stats.histories import Floats

# A trend is carried on for at most this share of the time that the log covers, then held.
_TREND_REACH = 0.5
_FUTURE_STEPS = (np.arange(8) + 0.5) / 8
_LEVEL_VARIANCE = 2.0
# These three were chosen on public logs; benchmarks/forecasts.py also has one that was held out.
_SHARE_GIVEN_BACK = 0.2
_JUMP_CHANCE = 0.15
_JUMP_IN_DRIFTS = 3.0

# Each choice with its prior weight. Trends are given by their place in `_trend_shapes`.
_TRENDS = {0: 0.5, 1: 0.25, 2: 0.25}
# The standard deviation of the log rate's drift over the whole log, and of its noise in a period.
_DRIFTS = {0.0: 0.25, 0.05: 0.1, 0.15: 0.1, 0.3: 0.15, 0.6: 0.15, 1.2: 0.15, 2.4: 0.1}
_NOISES = {0.0: 0.4, 0.03: 0.15, 0.1: 0.15, 0.25: 0.15, 0.6: 0.15}
_STEADY_DRIFT = 0.05
_ACCOUNTS = [
    (trend, drift, noise)
    for trend, drift, noise in product(_TRENDS, _DRIFTS, _NOISES)
    if trend == 0 or drift <= _STEADY_DRIFT
]
_TREND, _DRIFT, _NOISE = (np.array(column) for column in zip(*_ACCOUNTS, strict=True))
_LOG_PRIOR = np.log([_TRENDS[t] * _DRIFTS[d] * _NOISES[n] for t, d, n in _ACCOUNTS])


@dataclass
class _Estimate:
    """The means and covariance of level and slope: one row a group, one column a candidate."""

    level: Floats
    slope: Floats
    level_variance: Floats
    covariance: Floats
    slope_variance: Floats

    def log_rate(self, trend: Floats) -> tuple[Floats, Floats]:
        variance = self.level_variance + trend * (2 * self.covariance + trend * self.slope_variance)
        return self.level + self.slope * trend, variance

    def observe(self, failures: Floats, exposure: Floats, trend: Floats) -> Floats:
        """Take in one period, and return the log of the chance that was given to its count."""
        mean, variance = self.log_rate(trend)
        variance = variance + _NOISE**2
        # The gamma distribution with this mean and variance of the logarithm.
        shape, load = 1 / variance + 0.5, exposure * np.exp(mean) * variance
        score = special.gammaln(shape + failures) - special.gammaln(shape)
        score += special.xlogy(failures, load) - (shape + failures) * np.log1p(load)
        shift = (np.log1p(failures * variance) - np.log1p(load)) / variance
        gain = failures / (1 + failures * variance)
        of_level = self.level_variance + trend * self.covariance
        of_slope = self.covariance + trend * self.slope_variance
        self.level = self.level + of_level * shift
        self.slope = self.slope + of_slope * shift
        self.level_variance = self.level_variance - of_level**2 * gain
        self.covariance = self.covariance - of_level * of_slope * gain
        self.slope_variance = self.slope_variance - of_slope**2 * gain
        return score


def _trend_shapes(time: Floats) -> Floats:
    """No trend, log-linear and power law, scaled so that a slope of 1 is a strong trend."""
    time = np.clip(time, 0.1 / PERIODS, 1 + _TREND_REACH)
    shapes = [np.zeros_like(time), 2 * time - 1, np.log(time) + 1]
    return np.stack(shapes, axis=-1)[..., _TREND]


def track_rate(periods: Periods, horizon: Floats, future_exposure: Floats) -> CountMixture:
    """The count over `horizon`, a multiple of the log's length, for groups that have failures."""
    seasons = find_seasons(periods)
    exposure = periods.exposure * seasons.mean_factor(periods.middle, periods.width)
    future_exposure = future_exposure * seasons.mean_factor(1 + horizon[:, None] / 2, horizon)[:, 0]
    mean_rate = periods.failures.sum(axis=1) / exposure.sum(axis=1)
    expected = exposure * mean_rate[:, None]
    zeros = np.zeros((len(horizon), len(_ACCOUNTS)))
    belief = _Estimate(zeros, zeros, zeros + _LEVEL_VARIANCE, zeros, zeros + 1)
    drift = _DRIFT**2 * periods.width[:, None]
    log_weight = zeros + _LOG_PRIOR
    for k in range(periods.failures.shape[1]):
        belief.level_variance = belief.level_variance + drift * (periods.middle[:, [k]] > 0)
        trend = _trend_shapes(periods.middle[:, k])
        log_weight += belief.observe(periods.failures[:, [k]], expected[:, [k]], trend)

    trends = [_trend_shapes(1 + horizon * step) for step in _FUTURE_STEPS]
    rate = np.mean([np.exp(belief.log_rate(trend)[0]) for trend in trends], axis=0)
    uncertainty = belief.log_rate(np.mean(trends, axis=0))[1]
    rate *= 1 + (uncertainty + _NOISE**2) / 2
    rate += _SHARE_GIVEN_BACK * (_DRIFT > _STEADY_DRIFT) * (1 - rate)
    uncertainty += _NOISE**2 * ratio(periods.width, horizon, 0.0)[:, None]
    # The mean of a random walk over the horizon has a third of the variance of its end.
    wander = (drift + _DRIFT**2 * horizon[:, None]) / 3
    return _counts(
        special.softmax(log_weight, axis=1),
        (mean_rate * future_exposure)[:, None] * rate,
        uncertainty,
        wander,
    )


def _counts(weight: Floats, mean: Floats, uncertainty: Floats, wander: Floats) -> CountMixture:
    """Each candidate with and without a jump. `uncertainty` and `wander` are log variances."""
    weight = np.hstack([weight * (1 - _JUMP_CHANCE), weight * _JUMP_CHANCE])
    uncertainty = np.hstack([uncertainty + wander, uncertainty + _JUMP_IN_DRIFTS**2 * wander])
    mean = np.hstack([mean, mean])
    return CountMixture(weight, mean, mean + mean**2 / (1 / uncertainty + 0.5))
