"""The mean cumulative function: failures per asset by age, with no model assumed.

M(t) = sum over failures up to t of 1 / (assets at risk) (Nelson). The robust variance of Lawless
and Nadeau is the sum over assets of R(t)^2, where R(t) = sum up to t of (dN - dM) / (assets at
risk) while the asset is observed. It holds for unequal assets and clustered failures.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy import special

from railrel.stats.fleet.arrays import (
    is_last,
    ratio,
    running_sum,
    sum_by,
)
from railrel.stats.fleet.risk_sets import AgeAxis, RiskSets, just_after, to_ten_digits
from railrel.stats.fleet.subsets import age_span, failure_edges
from railrel.stats.histories import Floats, Histories, Indices
from railrel.stats.segments import Segments, is_first

MOST_STEPS = 60
FEWEST_ASSETS_FOR_ROBUST_BOUNDS = 5


@dataclass(frozen=True)
class Steps:
    """Failures placed on the common axis."""

    position: Floats
    risk_step: Indices
    height: Floats
    """1 / the assets at risk."""

    @classmethod
    def of(cls, position: Floats, risk: RiskSets) -> "Steps":
        step = risk.step(position)
        return cls(position, step, (1 / np.maximum(risk.units, 1))[step])


@dataclass(frozen=True)
class Staircase:
    """The steps of every group's mean cumulative function, and the ages at which it is read."""

    histories: Histories
    axis: AgeAxis
    risk: RiskSets
    steps: Steps
    point_group: Indices
    point_age: Floats
    point_position: Floats
    failure_point: Indices
    """The first point at or after each failure."""

    @classmethod
    def of(cls, histories: Histories) -> "Staircase":
        axis = AgeAxis(age_span(histories)[1])
        start = axis.position(histories.window_group, histories.window_start)
        end = axis.position(histories.window_group, histories.window_end)
        risk = RiskSets.of(start, end, histories.window_count)
        group = histories.window_group[histories.failure_window]
        position = np.maximum(
            axis.position(group, histories.failure_age), just_after(start)[histories.failure_window]
        )
        points, ages = _points(histories, axis, group, position)
        steps = Steps.of(position, risk)
        cells = np.searchsorted(points, position)
        return cls(histories, axis, risk, steps, axis.group(points), ages, points, cells)

    def accumulate(self, point: Indices, values: Floats | None) -> Floats:
        """At each point, the group's sum of the values that fall at or before it."""
        return running_sum(sum_by(point, values, len(self.point_group)), self.point_group)

    def height_to_edges(self, power: int) -> Floats:
        """At each edge of the risk sets, the group's sum of this power of the steps' heights."""
        per_step = self._failures_by_edge / np.maximum(self.risk.units[:-1], 1) ** power
        return running_sum(per_step, self.axis.group(self.risk.edges))

    @cached_property
    def mean(self) -> Floats:
        """At each point, from the failures of known assets."""
        return self.accumulate(self.failure_point, self.steps.height)

    @cached_property
    def _failures_by_edge(self) -> Floats:
        return sum_by(self.steps.risk_step, None, len(self.risk.edges))


def _points(
    histories: Histories, axis: AgeAxis, failure_group: Indices, failure_position: Floats
) -> tuple[Floats, Floats]:
    """A group's first and last age and, between them, each failure or else equal steps."""
    youngest, oldest = age_span(histories)
    placed = ~np.isnan(histories.unassigned_age)
    failures = sum_by(histories.unassigned_group, placed, histories.group_count)
    failures += np.diff(failure_edges(histories))
    is_thinned = failures > MOST_STEPS
    sizes = np.where(is_thinned, MOST_STEPS + 1, 2) * (oldest > youngest)
    steps = Segments(sizes)
    group, place = steps.owners, steps.places
    share = place / (sizes[group] - 1)
    even = youngest[group] * (1 - share) + oldest[group] * share
    # Lest a step at 12.999999999999998 count the failures at 13, which share its position.
    even = np.where((share > 0) & (share < 1), to_ten_digits(even), even)
    even = even.clip(youngest[group], oldest[group])
    own = np.flatnonzero(~is_thinned[failure_group])
    placed &= ~is_thinned[histories.unassigned_group]
    other_group, other_position = _place_unassigned(histories, axis)
    ages = np.concatenate([even, histories.failure_age[own], histories.unassigned_age[placed]])
    positions = np.concatenate(
        [axis.position(group, even), failure_position[own], other_position[placed]]
    )
    # A window of no length closes just after it opens, which may be beyond the oldest age.
    observed = np.unique(np.concatenate([histories.window_group, other_group]))
    ends = just_after(axis.position(observed, oldest[observed]))
    positions, kept = np.unique(np.concatenate([positions, ends]), return_index=True)
    ages = np.concatenate([ages, oldest[observed]])[kept]
    is_kept = is_last(ages) | is_last(axis.group(positions))
    return positions[is_kept], ages[is_kept]


def _place_unassigned(histories: Histories, axis: AgeAxis) -> tuple[Indices, Floats]:
    group = histories.unassigned_group
    youngest, oldest = age_span(histories)
    position = axis.position(group, np.minimum(histories.unassigned_age, oldest[group]))
    return group, np.maximum(position, just_after(axis.position(group, youngest[group])))


def mean_cumulative_function(stairs: Staircase, confidence: float) -> pl.DataFrame:
    """At most MOST_STEPS + 2 points for each repairable group that has a failure."""
    histories, group = stairs.histories, stairs.point_group
    squares = stairs.steps.height**2
    poisson = stairs.accumulate(stairs.failure_point, squares)
    robust = _robust_variance(stairs, poisson)
    # The assets that the variance really rests on: few where a few outlast the rest of the fleet.
    cubes = stairs.accumulate(stairs.failure_point, squares * stairs.steps.height)
    assets = ratio(poisson, cubes, 1.0).round(6)
    # Assets that happen to have failed equally often do not make the mean certain.
    is_robust = (assets >= FEWEST_ASSETS_FOR_ROBUST_BOUNDS) & (robust > 1e-6 * poisson)
    freedom = np.maximum(assets - 1, 1)
    variance = np.where(is_robust, robust, np.maximum(poisson, robust * assets / freedom))

    added_failures, added_mean, added_variance = _unassigned_sums(stairs)
    scale = _scale_for_unplaced(histories)[group]
    failures = stairs.accumulate(stairs.failure_point, None) + added_failures
    mean = (stairs.mean + added_mean) * scale
    error = np.sqrt(variance + added_variance) * scale

    tail = (1 + confidence) / 2
    small_fleet = special.stdtrit(freedom, tail) * np.sqrt(assets / freedom)
    spread = np.exp(small_fleet * is_robust * ratio(error, mean))
    # Fay and Feuer's gamma bounds, which are the exact Poisson ones where the risk set is fixed.
    step = ratio(error**2, mean)
    count = mean / step
    lower = np.where(is_robust, mean / spread, step * special.gammaincinv(count, 1 - tail))
    upper = np.where(is_robust, mean * spread, step * special.gammaincinv(count + 1, tail))
    frame = pl.DataFrame(
        {
            "group_id": group,
            "age": stairs.point_age,
            "assets_at_risk": _assets_at_risk(stairs),
            "failures": failures.round(),
            "mean_failures": np.where(failures > 0.5, mean, 0.0),
            "standard_error": error,
            "mean_failures_lower": lower,
            "mean_failures_upper": upper,
            "is_robust": is_robust,
        }
    )
    is_wanted = pl.Series(histories.is_repairable[group])
    return frame.filter(is_wanted & (pl.col("failures").max().over("group_id") > 0))


def _assets_at_risk(stairs: Staircase) -> Floats:
    """A window is open at its start, so a group's first point takes those about to be observed."""
    position = stairs.axis.position(stairs.point_group, stairs.point_age)
    return stairs.risk.at(np.where(is_first(stairs.point_group), just_after(position), position))


def _robust_variance(stairs: Staircase, drift: Floats) -> Floats:
    """The sum of R(t)^2 in one pass over the failures, with no table of assets by ages.

    While an asset is observed, R = K - C(t), where C(t), the `drift`, is the sum of height^2 over
    all failures and K rises by `height` at the asset's own. Otherwise R stands still. So the sum
    is (sum of K^2) - 2 C (sum of K) + C^2 (number observed), and each term moves only at a
    failure or at the edge of a window.
    """
    histories, risk, height = stairs.histories, stairs.risk, stairs.steps.height
    window, count = histories.failure_window, histories.window_count
    drift_at = stairs.height_to_edges(2)
    drift_open, drift_close = drift_at[risk.opens], drift_at[risk.closes]
    own = sum_by(window, height, len(count))
    change = own - (drift_close - drift_open)
    residual_close = running_sum(change, histories.window_asset)
    residual_open = residual_close - change
    k_open, k_close = residual_open + drift_open, residual_close + drift_close
    k_after = np.cumsum(height) + (k_open - (np.cumsum(own) - own))[window]

    edge_point = np.searchsorted(stairs.point_position, risk.edges)
    opens, closes = edge_point[risk.opens], edge_point[risk.closes]

    def total(at_open: Floats | float, at_close: Floats | float) -> Floats:
        opened = stairs.accumulate(opens, count * at_open)
        return opened + stairs.accumulate(closes, count * at_close)

    squares = total(k_open**2 - residual_open**2, residual_close**2 - k_close**2)
    squares += stairs.accumulate(stairs.failure_point, height * (2 * k_after - height))
    sums = total(k_open, -k_close) + stairs.mean
    return np.maximum(squares - 2 * drift * sums + drift**2 * total(1.0, -1.0), 0)


def _unassigned_sums(stairs: Staircase) -> tuple[Floats, Floats, Floats]:
    """The count, mean and variance that failures of no known asset add, as a Poisson process."""
    _, position = _place_unassigned(stairs.histories, stairs.axis)
    steps = Steps.of(position[~np.isnan(position)], stairs.risk)
    point = np.searchsorted(stairs.point_position, steps.position)
    return (
        stairs.accumulate(point, None),
        stairs.accumulate(point, steps.height),
        stairs.accumulate(point, steps.height**2),
    )


def _scale_for_unplaced(histories: Histories) -> Floats:
    """Failures of no known age are spread over the ages like the others."""
    is_unplaced = np.isnan(histories.unassigned_age)
    unplaced = sum_by(histories.unassigned_group, is_unplaced, histories.group_count)
    return 1 + ratio(unplaced, np.diff(failure_edges(histories)), 0.0)


def unobserved_ages(stairs: Staircase) -> pl.DataFrame:
    """The stretches within each group's span of ages at which no asset was observed."""
    edges = stairs.risk.edges
    group = stairs.axis.group(edges)
    hole = np.flatnonzero((stairs.risk.units[:-1] <= 0) & ~is_first(group))
    age = (edges - 2 * group) * stairs.axis.oldest[group]
    return pl.DataFrame({"group_id": group[hole], "start": age[hole - 1], "end": age[hole]})
