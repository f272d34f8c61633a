"""Tests for a trend, and for correlation between successive gaps."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.stats.diagnosis.trend_sums import TrendSums
from railrel.stats.histories import Flags, Floats, Histories
from railrel.stats.layout import Layout

MOST_ZERO_GAPS = 0.25
"""With a larger share of ties, the gaps tell of the recording step more than of the assets."""
FEWEST_GAPS_AN_ASSET = 10
"""For Kvaloy and Lindqvist's test, which estimates each asset's variation on its own."""
_MOST_FALL_FROM_UNKNOWN_STARTS = 2.0
"""In standard errors. Assets may have been new when their log began, unknown to us. But irregular
gaps are so common that, without a limit, this doubt would hide any improvement in a large fleet."""


@dataclass(frozen=True)
class Outcome:
    """Per group; NaN where the test cannot be made."""

    statistic: Floats
    p_value: Floats
    degrees_of_freedom: Floats


@dataclass(frozen=True)
class Variation:
    """The squared coefficient of variation of the gaps within assets; 1 under an HPP."""

    squared: Floats
    """1 where the gaps do not tell."""
    degrees_of_freedom: Floats
    tied_share: Floats

    @property
    def is_coarse(self) -> Flags:
        return self.tied_share > MOST_ZERO_GAPS


def normal_outcome(score: Floats, statistic: Floats | None = None) -> Outcome:
    score = np.where(np.isfinite(score), score, np.nan)
    statistic = score if statistic is None else statistic + 0 * score
    return Outcome(statistic, 2 * special.ndtr(-np.abs(score)), np.full(len(score), np.nan))


def laplace(sums: TrendSums) -> Outcome:
    """Each asset against its own window, so unequal assets make no trend."""
    return normal_outcome(sums.total(sums.lateness) / _laplace_deviation(sums))


def mil_hdbk_189(sums: TrendSums) -> Outcome:
    statistic = 2 * sums.total(sums.log_earliness)
    freedom = 2 * sums.total(sums.counted)
    blank = np.where((freedom > 0) & np.isfinite(statistic), 0.0, np.nan)
    statistic, freedom = np.maximum(statistic, 0) + blank, freedom + blank
    tail = np.minimum(special.chdtr(freedom, statistic), special.chdtrc(freedom, statistic))
    return Outcome(statistic, np.minimum(2 * tail, 1), freedom)


def gap_variation(sums: TrendSums) -> Variation:
    """Pooled over the assets, each about its own mean.

    Among n gamma gaps of squared variation c, the sample's is n c / (n + c) on average. That is
    far below c for a few gaps, so the sum is solved for c.
    """
    freedom = np.maximum(sums.gaps - 1, 0)
    group_freedom, observed = sums.total(freedom), sums.total(sums.squares)
    # At worst an asset's failures all come at once, which multiplies a variance by their number.
    failures = sums.gaps + 1
    ceiling = sums.total(failures**2) / sums.total(failures)
    kinds, position = np.unique(sums.group + 1j * sums.gaps, return_inverse=True)
    group, gaps = kinds.real.astype(np.int64), kinds.imag
    weight = np.bincount(position, freedom * sums.gaps)
    squared = observed / group_freedom
    for _ in range(12):
        shrinkage = np.bincount(group, weight / (gaps + squared[group] + 1e-300), len(squared))
        squared = np.minimum(observed / shrinkage, ceiling)
    tied_share = sums.total(sums.zero_gaps) / sums.total(sums.gaps)
    is_known = (group_freedom >= 2) & ~(tied_share > MOST_ZERO_GAPS)
    return Variation(
        np.where(is_known, squared, 1.0), np.where(is_known, group_freedom, np.inf), tied_share
    )


def lewis_robinson(
    sums: TrendSums, variation: Variation, histories: Histories, layout: Layout
) -> Outcome:
    """Laplace over the gaps' coefficient of variation: the textbook's for one asset.

    A renewal process that starts new runs (c - 1) / 2 failures ahead of its long-run rate, which
    the statistic takes for a trend. That is slight in one asset but adds up over many, so for
    several the most that it could explain is taken off first, and the p-value is Student's.
    """
    lateness, deviation = sums.total(sums.lateness), _laplace_deviation(sums)
    sample_variation = sums.total(sums.squares) / (sums.total(sums.gaps) - 1)
    textbook = lateness / deviation / np.sqrt(sample_variation)

    deviation = deviation * np.sqrt(variation.squared)
    is_open = ~histories.window_ends_at_failure & (layout.failures_by_window.sizes > 0)
    length = is_open * (histories.window_end - histories.window_start)
    lead = (1 - variation.squared) / 4 / deviation
    from_new = lead * layout.windows.sum(length * histories.window_starts_new)
    unknown = lead * layout.windows.sum(length * ~histories.window_starts_new)
    start_effect = from_new + np.maximum(unknown, -_MOST_FALL_FROM_UNKNOWN_STARTS)
    pooled = lateness / deviation
    pooled -= np.clip(pooled, np.minimum(start_effect, 0), np.maximum(start_effect, 0))

    is_single = _is_single(sums)
    score = np.where(is_single, textbook, pooled)
    # Gaps that differ only by rounding have no variation to divide by.
    is_blind = variation.is_coarse | (variation.squared < 1e-18) | ~np.isfinite(score)
    score = np.where(is_blind, np.nan, score)
    freedom = np.where(is_single, np.inf, variation.degrees_of_freedom)
    return Outcome(score, 2 * special.stdtr(freedom, -np.abs(score)), freedom + 0 * score)


def kvaloy_lindqvist(sums: TrendSums) -> Outcome:
    """The assets' own Lewis-Robinson statistics, each weighted by sqrt(failures) / CV."""
    precision = (sums.gaps - 1) / sums.squares
    variance = sums.total(precision * sums.counted / 12)
    score = sums.total(precision * sums.lateness / sums.span) / np.sqrt(variance)
    is_thin = (sums.gaps < FEWEST_GAPS_AN_ASSET) | (sums.squares < 1e-18)
    return normal_outcome(
        np.where(_is_single(sums) | (sums.total(is_thin.astype(float)) > 0), np.nan, score)
    )


def serial_correlation(sums: TrendSums, variation: Variation) -> Outcome:
    """The lag-1 correlation of gaps within assets.

    One asset: the usual estimate and Ljung and Box's p-value. Several: centred and scaled by the
    exact moments under shuffling each asset's gaps, because the usual bias of -1 / n adds up.
    """
    count, squares = sums.gaps, sums.squares
    is_used = count >= 3
    # Rounding a failure's time lengthens one gap by what it takes from the next.
    products = sums.lag_products + (count - 1) * sums.step**2 / 12
    mean = -squares / count
    variance = (
        (squares**2 - sums.fourth_powers) / count
        + (squares**2 - 2 * sums.fourth_powers) / (count * (count - 1))
        - mean**2
    )
    products, mean, variance, squares, count = (
        sums.total(np.where(is_used, values, 0.0))
        for values in (products, mean, variance, squares, count)
    )
    is_single = _is_single(sums)
    correlation = np.clip(np.where(is_single, products, products - mean) / squares, -1, 1)
    score = np.where(
        is_single,
        correlation * np.sqrt(count * (count + 2) / (count - 1)),
        (products - mean) / np.sqrt(variance),
    )
    is_blind = variation.is_coarse | (squares < 1e-18 * count)
    return normal_outcome(np.where(is_blind, np.nan, score), correlation)


def _laplace_deviation(sums: TrendSums) -> Floats:
    return np.sqrt(sums.total(sums.counted * sums.span**2) / 12)


def _is_single(sums: TrendSums) -> Flags:
    return np.bincount(sums.group, minlength=sums.group_count) == 1
