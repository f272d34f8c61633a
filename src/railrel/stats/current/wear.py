"""Groups whose regular gaps fix the rate better than any count can."""

import numpy as np

from railrel.families import names_where
from railrel.families.base import LifeDistribution
from railrel.stats.analysis import Analysis
from railrel.stats.fleet.arrays import is_last, ratio
from railrel.stats.fleet.periods import PERIODS, Periods
from railrel.stats.fleet.subsets import group_sum
from railrel.stats.histories import Flags, Floats, Histories

_CLEAR_WEAR = 0.7
"""The squared coefficient of variation of the gaps is at most this: a Weibull shape of 1.2."""
_VARIANCE_AN_ASSET = 0.2
"""What the two cut gaps at a stretch's ends add to the variance of one asset's count."""
_CHANCE_SCORE = 3.0


def variation_under_wear(analysis: Analysis) -> Floats:
    """The gaps' squared coefficient of variation where the model shows clear wear, else NaN."""
    variation = np.full(len(analysis.model), np.nan)
    for name in names_where(is_process=False, has_constant_rate=False):
        life = analysis.fits[name].estimate
        if isinstance(life, LifeDistribution):
            variation = np.where(analysis.model == name, life.mean_and_variation()[1], variation)
    return np.where(variation <= _CLEAR_WEAR, variation, np.nan)


def has_left_its_pace(histories: Histories, periods: Periods, variation: Floats) -> Flags:
    """Whether the count of some last stretch departs from the mean rate more than renewals do.

    Their variance is `variation` times a Poisson count's, so a small change already shows.
    """
    failures, exposure = (
        values[:, ::-1].cumsum(axis=1) for values in (periods.failures, periods.exposure)
    )
    share = ratio(exposure, exposure[:, -1:], 0.0)
    expected, variation = failures[:, -1:] * share, variation[:, None]
    assets = group_sum(histories, is_last(histories.window_asset))[:, None]
    variance = expected * (1 - share) * variation
    variance += np.minimum(expected * (1 - variation), _VARIANCE_AN_ASSET * assets)
    scores = ratio(np.abs(failures - expected) - 0.5, np.sqrt(variance), 0.0)
    return np.asarray(scores[:, : PERIODS // 2].max(axis=1) > _CHANCE_SCORE)
