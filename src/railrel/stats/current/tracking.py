"""The rate at the end of a log, from the forecast's filter with jumps of the level added.

Each account keeps two beliefs, a settled one and one after a recent jump. Merged into one, the
small chance of a large jump would widen the bounds of every steady log.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from railrel.stats.current.mixture import RateMixture
from railrel.stats.fleet.periods import Periods
from railrel.stats.fleet.rate_filter import (
    BATHTUB,
    FLAT,
    LOG_LINEAR,
    POWER_LAW,
    Accounts,
    Belief,
    log_chance,
)
from railrel.stats.histories import Floats

# Chosen on simulated truths and on Toronto's equipment and MU codes.
_USUAL = Accounts.of(
    trends={FLAT: 0.6, LOG_LINEAR: 0.15, POWER_LAW: 0.2, BATHTUB: 0.06},
    drifts={0.0: 0.45, 0.3: 0.12, 0.6: 0.22, 1.2: 0.17, 2.4: 0.04},
    noises={0.0: 0.6, 0.1: 0.1, 0.25: 0.12, 0.6: 0.16},
)
_BURSTING = Accounts.of(
    {FLAT: 0.6}, {0.0: 0.4, 0.6: 0.3, 2.4: 0.15, 5.0: 0.15}, {1.2: 0.015, 2.4: 0.005}
)
# A new fault or a cure can move the rate a hundredfold: after such a jump nothing is known of it.
_RESTARTING = Accounts.of({FLAT: 0.01}, {0.0: 0.5, 0.6: 0.5}, {0.0: 0.5, 0.25: 0.3, 0.6: 0.2})
_ACCOUNTS = Accounts.joined(_USUAL, _BURSTING, _RESTARTING)
_BURSTS = _ACCOUNTS.noise >= _BURSTING.noise.min()
_RESTARTS = np.arange(len(_ACCOUNTS.trend))[::-1] < len(_RESTARTING.trend)
_JUMPS_IN_A_LOG = 0.4
_JUMP_VARIANCE = 0.7**2
_RESTART_VARIANCE = 5.0
_LEAST_SHARE = 1e-9


@dataclass(frozen=True)
class _Period:
    """One row a group."""

    failures: Floats
    expected: Floats
    """At the group's mean rate."""
    usual: Floats
    """What a period of the group's mean exposure expects."""
    trend: Floats
    width: Floats


@dataclass(frozen=True)
class _Beliefs:
    settled: Belief
    jumped: Belief
    share_jumped: Floats

    def after(self, period: _Period) -> tuple["_Beliefs", Floats]:
        """As `_observe`. A jump in this period makes a third belief, so two are merged."""
        drift, chance = _ACCOUNTS.drift**2 * period.width, _JUMPS_IN_A_LOG * period.width
        moved = self.settled.merged(self.jumped, self.share_jumped).loosened(drift + _JUMP_VARIANCE)
        moved = replace(
            moved,
            level=np.where(_RESTARTS, 0, moved.level),
            level_variance=np.where(_RESTARTS, _RESTART_VARIANCE, moved.level_variance),
        )
        before = self.settled.loosened(drift), self.jumped.loosened(drift), moved
        (settled, jumped, newest), scores = zip(
            *(_observe(belief, period) for belief in before), strict=True
        )
        best = np.max(scores, axis=0)
        shares = np.exp(scores - best)
        shares[0] *= (1 - self.share_jumped) * (1 - chance)
        shares[1] *= self.share_jumped * (1 - chance)
        shares[2] *= chance
        total = shares.sum(axis=0)
        old, middle, new = np.maximum(shares / total, _LEAST_SHARE)
        older = settled.merged(jumped, middle / (old + middle))
        newer = jumped.merged(newest, new / (middle + new))

        def spread(belief: Belief, share: Floats) -> Floats:
            return share * np.log(belief.log_rate(period.trend)[1])

        # Runnalls' rule: merge the pair that loses the least information.
        has_settled = spread(older, old + middle) - spread(settled, old) < (
            spread(newer, middle + new) - spread(newest, new)
        )
        return _Beliefs(
            older.or_else(has_settled, settled),
            newest.or_else(has_settled, newer),
            np.where(has_settled, new, middle + new) / (old + middle + new),
        ), best + np.log(total)


def _observe(belief: Belief, period: _Period) -> tuple[Belief, Floats]:
    """The belief after one period, and the log of the chance that it gave to the count.

    Noise is a gamma factor with a mean of 1, and only lowers the count's weight. Added to the
    log rate, it would make the filter follow the quiet periods of a log with bursts.
    """
    failures, expected = period.failures, period.expected
    mean, variance = belief.log_rate(period.trend)
    predicted = expected * np.exp(mean) * (1 + variance / 2)
    spread = variance / (1 + variance / 2) + _ACCOUNTS.noise**2
    # Among large bursts the prediction swings too much to weigh by.
    size = np.where(_BURSTS, np.maximum(expected, period.usual), predicted)
    weight = 1 / (1 + _ACCOUNTS.noise**2 * size)
    score = log_chance(failures, 1 / spread, predicted * spread)
    return belief.after(weight * failures, weight * expected, period.trend), score


def rate_at_end(periods: Periods) -> RateMixture:
    """Failures per unit of `periods.exposure`, for groups that have some."""
    mean_rate = (periods.failures.sum(axis=1) + 0.5) / periods.exposure.sum(axis=1)
    expected, width = periods.exposure * mean_rate[:, None], periods.width[:, None]
    usual = expected.mean(axis=1, where=expected > 0, keepdims=True)
    first = _ACCOUNTS.first_belief(len(expected))
    beliefs = _Beliefs(first, first, first.level + _LEAST_SHARE)
    log_weight = first.level + _ACCOUNTS.log_prior
    for k, middle in enumerate(periods.middle.T):
        period = _Period(
            periods.failures[:, [k]],
            expected[:, [k]],
            usual,
            _ACCOUNTS.shapes(middle),
            width * (middle[:, None] > 0),
        )
        beliefs, score = beliefs.after(period)
        log_weight += score

    at_end = _ACCOUNTS.shapes(np.ones(1))
    mean, variance = np.stack(
        [beliefs.settled.log_rate(at_end), beliefs.jumped.log_rate(at_end)], 1
    )
    weight, share = special.softmax(log_weight, axis=1), beliefs.share_jumped
    mean += np.log(mean_rate[:, None])
    # The last period's level is that of its middle.
    variance += _ACCOUNTS.drift**2 * width / 2
    return RateMixture(
        np.hstack([weight * (1 - share), weight * share]),
        np.hstack([*mean]),
        np.sqrt(np.hstack([*variance])),
    )


def rescaled(mixture: RateMixture, factor: Floats, log_variance: Floats) -> RateMixture:
    """The rates times an uncertain factor."""
    return replace(
        mixture,
        means=mixture.means + np.log(factor)[:, None],
        deviations=np.sqrt(mixture.deviations**2 + log_variance[:, None]),
    )
