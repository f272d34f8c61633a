"""How much more failure counts vary than a Poisson process allows: between assets, and in time."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.families import names_where
from railrel.families.constant_rate import HomogeneousPoisson
from railrel.stats.diagnosis.trend_tests import Outcome, Variation
from railrel.stats.estimation.processes import dated_failures
from railrel.stats.histories import Flags, Floats, Histories
from railrel.stats.layout import Layout
from railrel.stats.segments import Segments

MeanCount = Callable[[Segments, Floats], Floats]
"""The expected count from age 0, up to a factor, at ages that are segmented by group."""

_FEWEST_STRETCHES = 4
_MOST_STRETCHES = 20
_LATEST_SHARE = 0.125
_MATERIAL_DEPARTURE = 1.2
"""A factor. In a huge log, any smaller one is significant too, but of no account."""


@dataclass(frozen=True)
class Dispersion:
    """The variance of the total count over a Poisson count's, as the parts' scatter shows it."""

    ratio: Floats
    degrees_of_freedom: Floats

    def beyond(self, variation: Variation) -> Outcome:
        """An F test against what irregular gaps alone would bring."""
        explained = np.maximum(variation.squared, 1)
        # Exponential gaps tell half as much about a variance as normal ones.
        gap_freedom = np.minimum(variation.degrees_of_freedom / 2, 1e6)
        statistic = self.ratio / explained
        freedom = self.degrees_of_freedom
        against_poisson = special.chdtrc(freedom, self.ratio * freedom)
        against_gaps = special.fdtrc(freedom, gap_freedom, self.ratio / variation.squared)
        return Outcome(statistic, np.maximum(against_poisson, against_gaps), freedom)


@dataclass(frozen=True)
class Stretches:
    """Each group's ages cut into stretches of equal length, with the failures in each."""

    by_group: Segments
    start_age: Floats
    width: Floats
    observed: Floats

    def holding(self, by_group: Segments, age: Floats) -> np.ndarray:
        position = (age - by_group.spread(self.start_age)) / by_group.spread(self.width)
        last = by_group.spread(self.by_group.sizes - 1)
        within = np.clip(position.astype(np.int64), 0, last)
        return within + by_group.spread(self.by_group.starts)


@dataclass(frozen=True)
class RecentFailures:
    """The failures in the last stretches, beside what each process expects there."""

    share_of_exposure: Floats
    observed: Floats
    expected: Floats
    """As (process, group), like the next."""
    departs: Flags


def between_assets(histories: Histories, layout: Layout) -> Dispersion:
    """The scatter of counts between assets, against a constant rate on the clock of `histories`."""
    by_asset = layout.windows_by_asset
    return _scatter(
        layout.assets,
        by_asset.sum(layout.failures_by_window.sizes),
        by_asset.sum(histories.window_end - histories.window_start),
        histories.window_count[by_asset.starts],
    )


def stretches_of(histories: Histories, layout: Layout) -> Stretches:
    ages = dated_failures(histories, layout)
    span, step = layout.end_age - layout.start_age, histories.resolution
    wanted = np.clip(np.round(np.sqrt(ages.by_group.sizes)), _FEWEST_STRETCHES, _MOST_STRETCHES)
    # Whole recording steps, or some stretches would hold a day more than others.
    width = np.where(step > 0, np.ceil(span / wanted / step) * step, span / wanted)
    count = np.where(span > 0, np.ceil(span / width - 1e-9), 1).astype(np.int64)
    empty = Stretches(Segments(count), layout.start_age, width, np.zeros(0))
    observed = np.bincount(empty.holding(ages.by_group, ages.value), minlength=count.sum())
    return Stretches(empty.by_group, layout.start_age, width, observed.astype(float))


def expected_in_stretches(
    histories: Histories, layout: Layout, stretches: Stretches, mean_count: MeanCount
) -> Floats:
    """The failures that a model expects in each stretch, up to a factor for each group."""
    by_group, size = stretches.by_group, len(stretches.observed)
    leaving, expected = np.zeros(size), np.zeros(size)
    for age, sign in ((histories.window_end, 1), (histories.window_start, -1)):
        stretch, weight = stretches.holding(layout.windows, age), sign * histories.window_count
        leaving += np.bincount(stretch, weight, size)
        expected += np.bincount(stretch, weight * mean_count(layout.windows, age), size)
    # Each group's windows all end, so the running sum of whole numbers returns to 0.
    at_risk_after = -np.cumsum(leaving)
    position = by_group.places
    edge = by_group.spread(stretches.start_age) + (position + 1) * by_group.spread(stretches.width)
    carried = np.where(at_risk_after > 0, at_risk_after * mean_count(by_group, edge), 0.0)
    expected += carried - np.where(position > 0, np.roll(carried, 1), 0.0)
    return np.maximum(expected, 0)


def between_stretches(stretches: Stretches, expected: Floats, trend: bool) -> Dispersion:
    """The scatter of the stretches' counts about a model. A `trend` costs a degree of freedom."""
    found = _scatter(stretches.by_group, stretches.observed, expected, np.ones(len(expected)))
    freedom = found.degrees_of_freedom - trend
    freedom = np.where(freedom > 0.5, freedom, np.nan)
    return Dispersion(found.ratio * found.degrees_of_freedom / freedom, freedom)


def deviance_about_trend(stretches: Stretches, expected: Floats) -> Dispersion:
    """The yardstick for a trend's evidence, to which quiet stretches add as much as busy ones.

    A total's variance is mostly that of the busiest stretches. By that measure, the steeper a
    trend the fewer degrees of freedom there would be to show it.
    """
    by_group, observed = stretches.by_group, stretches.observed
    is_watched = expected > 0
    expected = expected * by_group.spread(by_group.sum(observed) / by_group.sum(expected))
    deviance = 2 * by_group.sum(np.where(is_watched, special.kl_div(observed, expected), 0.0))
    freedom = by_group.sum(is_watched) - 2
    freedom = np.where(freedom > 0, freedom, np.nan)
    return Dispersion(deviance / freedom, freedom)


def recent_failures(
    stretches: Stretches, expected: dict[str, Floats], variation: Variation, level: float
) -> RecentFailures:
    """A binomial test of the last stretches' share, with counts scaled down for irregular gaps."""
    by_group = stretches.by_group
    is_late = by_group.places >= by_group.spread(np.floor(by_group.sizes * (1 - _LATEST_SHARE)))
    shares = {m: by_group.sum(own * is_late) / by_group.sum(own) for m, own in expected.items()}
    share = np.array([shares[model] for model in names_where(is_process=True)])
    total, late = by_group.sum(stretches.observed), by_group.sum(stretches.observed * is_late)
    inside, outside = np.array([late, total - late]) / np.maximum(variation.squared, 1)
    at_least = np.where(inside > 0, special.betainc(inside, outside + 1, share), 1.0)
    at_most = np.where(outside > 0, special.betaincc(inside + 1, outside, share), 1.0)
    is_material = np.abs(np.log(late / (share * total))) > np.log(_MATERIAL_DEPARTURE)
    departs = is_material & (2 * np.minimum(at_least, at_most) < level)
    return RecentFailures(shares[HomogeneousPoisson.name], late, share * total, departs)


def _scatter(by_group: Segments, observed: Floats, size: Floats, copies: Floats) -> Dispersion:
    """Squared residuals over their multinomial expectation, with Satterthwaite's freedom.

    Unlike Pearson's statistic this is not thrown by one failure in a part of tiny `size`.
    """
    total = by_group.sum(observed)
    share = size / by_group.spread(by_group.sum(size * copies))
    squares = by_group.sum(copies * (observed - share * by_group.spread(total)) ** 2)
    second, third = by_group.sum(copies * share**2), by_group.sum(copies * share**3)
    blank = np.where((second < 1 - 1e-6) & (total > 1), 0.0, np.nan)
    freedom = (1 - second) ** 2 / (second - 2 * third + second**2)
    return Dispersion(squares / (total * (1 - second)) + blank, freedom + blank)
