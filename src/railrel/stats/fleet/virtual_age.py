"""Imperfect repair: Kijima's first virtual-age model on a Weibull hazard.

After a failure at age t the asset goes on as if it were of age q t. A repair factor q of 0 is as
good as new (Weibull renewal) and 1 as bad as old (the power law). The scale has a closed form, the
shape is found by Newton's method, and q by a search of the profile likelihood.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import special

from railrel.stats.fleet.arrays import ratio, sum_by
from railrel.stats.fleet.gap_samples import GapSample, sample_gaps, untied_lengths
from railrel.stats.fleet.subsets import (
    age_span,
    failure_edges,
    observed_until,
    sample_assets,
    unassigned_failures,
)
from railrel.stats.histories import Flags, Floats, Histories
from railrel.stats.segments import is_first

MOST_FAILURES = 2_000
FEWEST_REPEAT_FAILURES = 10
_MOST_UNASSIGNED_SHARE = 0.1
_SHAPE_LIMITS = (0.02, 50.0)
# The likelihood changes fastest near q = 0, so the search runs over the fourth root of q.
_ROOT = 4
_GRID = np.linspace(0, 1, 13)
_GOLDEN = (3 - np.sqrt(5)) / 2

_NO_FIT = {
    "calendar": "The assets' ages are unknown; give their in-service dates.",
    "unassigned": "More than a tenth of the failures name no asset, so repairs are missing.",
    "few": f"Fewer than {FEWEST_REPEAT_FAILURES} failures follow an earlier one on the same asset.",
    "shape": "The failures are too regular or too bunched for a finite estimate.",
}
_FINDINGS = {
    "no_ageing": "The failure rate does not clearly depend on age, so repairs cannot be judged.",
    "undecided": "The log cannot tell repairs as good as new from repairs as bad as old.",
    "as_good_as_new": "Repairs take back some of the asset's age, and may be as good as new.",
    "as_bad_as_old": "Repairs do not renew the asset, and may leave it as bad as old.",
    "imperfect": "Repairs take back part of the asset's age, but not all.",
}
_UNEQUAL_ASSETS = "The assets fail at unequal rates, which lowers the shape; split the fleet."
_FALLING_HAZARD = "With a shape below 1 that does harm: failures come soonest after a repair."


@dataclass(frozen=True)
class _Fit:
    """Per group, the best shape and scale for a given repair factor."""

    root: Floats
    log_likelihood: Floats
    shape: Floats
    shape_error: Floats
    """Of the shape's logarithm."""
    scale: Floats


class _Profile:
    """The likelihood of groups numbered from 0, with ages scaled to at most 1."""

    def __init__(self, gaps: GapSample, length: Floats, unit: Floats) -> None:
        self.gaps = gaps
        self.firsts = np.flatnonzero(is_first(gaps.group))
        self.group = np.cumsum(is_first(gaps.group)) - 1
        self.start, self.length = gaps.start / unit[self.group], length / unit[self.group]
        self.failures = self._sum(gaps.ends_in_failure.astype(float))
        self.fits: list[_Fit] = []

    def _sum(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.firsts)

    def at(self, root: Floats) -> _Fit:
        virtual = self.start * self.gaps.follows_failure * (root**_ROOT)[self.group]
        upper = np.log(virtual + self.length)
        oldest = np.maximum.reduceat(upper, self.firsts)
        is_aged = virtual > 0
        lower = np.log(np.where(is_aged, virtual, 1)) - oldest[self.group]
        upper -= oldest[self.group]
        ends = ((upper, self.gaps.count), (lower * is_aged, -self.gaps.count * is_aged))
        mean_log = self._sum(upper * self.gaps.ends_in_failure) / self.failures
        shape = self.fits[-1].shape if self.fits else np.ones(len(root))
        for _ in range(40):
            total, slope, curvature = self._moments(ends, shape)
            # The profile is concave in the shape; a step may at most halve or double it.
            step = np.clip((1 / shape + mean_log - slope) / curvature, -shape / 2, shape)
            moved = np.clip(shape + step, *_SHAPE_LIMITS)
            is_moving = np.abs(moved - shape) > 1e-5 * shape
            if not is_moving.any():
                break
            shape = np.where(is_moving, moved, shape)
        per_failure = np.log(self.failures * shape / total) + (shape - 1) * mean_log - oldest - 1
        error = 1 / (shape * np.sqrt(self.failures * curvature))
        scale = np.exp(oldest + np.log(total / self.failures) / shape)
        self.fits.append(_Fit(root, self.failures * per_failure, shape, error, scale))
        return self.fits[-1]

    def _moments(
        self, ends: tuple[tuple[Floats, Floats], ...], shape: Floats
    ) -> tuple[Floats, Floats, Floats]:
        sums = np.zeros((3, len(shape)))
        for log_age, weight in ends:
            term = weight * np.exp(shape[self.group] * log_age)
            for order in range(3):
                sums[order] += self._sum(term)
                term *= log_age
        slope = sums[1] / sums[0]
        return sums[0], slope, np.maximum(1 / shape**2 + sums[2] / sums[0] - slope**2, 1e-12)

    def tried(self, name: str) -> Floats:
        """One row for each repair factor tried so far."""
        return np.array([getattr(fit, name) for fit in self.fits])

    def best(self, name: str) -> Floats:
        row = self.tried("log_likelihood").argmax(axis=0)
        return self.tried(name)[row, np.arange(len(row))]


def fit_repair_effects(histories: Histories, confidence: float, seed: int) -> pl.DataFrame:
    """A row for each repairable group: the estimates and what they show, or why there are none."""
    obstacle = _obstacles(histories)
    gaps, share = _sample(histories, histories.is_repairable & (obstacle == ""), seed)
    # After a late entry the virtual age is unknown until the asset is seen to fail.
    is_used = gaps.follows_failure | gaps.starts_new
    is_used &= gaps.ends_in_failure | (gaps.end > gaps.start)
    repeats = sum_by(gaps.group, gaps.follows_failure & gaps.ends_in_failure, len(share))
    obstacle = np.where((obstacle == "") & (repeats < FEWEST_REPEAT_FAILURES), "few", obstacle)
    is_fitted = obstacle == ""
    estimates = _estimate(histories, gaps.where(is_used & is_fitted[gaps.group]), confidence)
    estimates = estimates.with_columns(is_sampled=share[is_fitted] < 1)
    rows = pl.DataFrame({"group_id": np.arange(len(share)), "obstacle": obstacle})
    rows = rows.filter(histories.is_repairable)
    is_finite = pl.col("shape").is_between(*_SHAPE_LIMITS, closed="none")
    rows = rows.join(estimates.filter(is_finite), on="group_id", how="left", maintain_order="left")
    is_harmful = pl.col("finding").is_in(["as_good_as_new", "imperfect"]) & (pl.col("shape") < 1)
    sentences = (
        pl.coalesce(
            pl.col("finding").replace_strict(_FINDINGS, default=None),
            pl.col("obstacle").replace_strict(_NO_FIT, default=_NO_FIT["shape"]),
        ),
        pl.when(is_harmful).then(pl.lit(_FALLING_HAZARD)),
        pl.when("is_unequal").then(pl.lit(_UNEQUAL_ASSETS)),
    )
    reason = pl.concat_str(sentences, separator=" ", ignore_nulls=True)
    return rows.with_columns(reason=reason).drop("obstacle", "is_unequal")


def _sample(histories: Histories, groups: Flags, seed: int) -> tuple[GapSample, Floats]:
    """A sample of whole assets, as unequal rates show only in several gaps of one asset."""
    assets = sample_assets(histories, MOST_FAILURES, seed)
    if (assets.share[groups] < 1).any():
        histories = observed_until(histories, assets, histories.window_end, assets.has_unassigned)
    gaps, share = sample_gaps(histories, groups, MOST_FAILURES, seed)
    return gaps, share * assets.share


def _obstacles(histories: Histories) -> np.typing.NDArray[np.str_]:
    unassigned = unassigned_failures(histories)
    failures = np.diff(failure_edges(histories)) + unassigned
    is_patchy = unassigned > _MOST_UNASSIGNED_SHARE * failures
    return np.select([histories.is_calendar_clock, is_patchy], ["calendar", "unassigned"], "")


def _estimate(histories: Histories, gaps: GapSample, confidence: float) -> pl.DataFrame:
    groups = np.unique(gaps.group)
    unit = np.maximum(age_span(histories)[1][groups], np.finfo(float).tiny)
    length = untied_lengths(gaps, histories)
    profile = _Profile(gaps, length, unit)
    _climb(profile)
    drop = special.chdtri(1, 1 - confidence) / 2
    lower, upper = (_bound(profile, drop, edge) for edge in (0.0, 1.0))
    peak = profile.best("log_likelihood")
    # The shape's bounds are the widest over all repair factors within their own bounds.
    room = 2 * (profile.tried("log_likelihood") - peak + drop)
    reach = np.where(room >= 0, profile.tried("shape_error") * np.sqrt(np.abs(room)), np.nan)
    exposure = sum_by(profile.group, profile.length * gaps.count, len(groups))
    constant = profile.failures * (np.log(profile.failures / exposure) - 1)
    p_value = special.chdtrc(2, np.maximum(2 * (peak - constant), 0))
    is_unequal = _unequal_assets_score(profile) > special.ndtri(confidence)
    # Unequal constant rates look just like renewals of a shape below 1.
    is_confounded = is_unequal & (profile.best("shape") < 1)
    may_renew, may_not = (lower == 0) | is_confounded, (upper == 1) | is_confounded
    return pl.DataFrame(
        {
            "group_id": groups,
            "finding": _findings(p_value > 1 - confidence, may_renew, may_not),
            "is_unequal": is_unequal,
            "failures_used": profile.failures,
            "repair_factor": (profile.best("root") ** _ROOT).round(12),
            "repair_factor_lower": (lower**_ROOT).round(12),
            "repair_factor_upper": (upper**_ROOT).round(12),
            "shape": profile.best("shape"),
            "shape_lower": np.nanmin(profile.tried("shape") * np.exp(-reach), axis=0),
            "shape_upper": np.nanmax(profile.tried("shape") * np.exp(np.minimum(reach, 50)), 0),
            "scale": profile.best("scale") * unit,
            "log_likelihood": peak - profile.failures * np.log(unit),
            "ageing_p_value": p_value,
        }
    )


def _unequal_assets_score(profile: _Profile) -> Floats:
    """The score test for a factor of its own in each asset's hazard; at most standard normal."""
    gaps, group = profile.gaps, profile.group
    root, shape, scale = (profile.best(name)[group] for name in ("root", "shape", "scale"))
    virtual = profile.start * gaps.follows_failure * root**_ROOT
    hazard = ((virtual + profile.length) / scale) ** shape - (virtual / scale) ** shape
    _, first, asset = np.unique(gaps.asset, return_index=True, return_inverse=True)
    failures, expected = (
        sum_by(asset, each, len(first)) for each in (gaps.ends_in_failure, hazard)
    )
    excess, variance = (
        sum_by(group[first], gaps.count[first] * each, len(profile.failures))
        for each in ((failures - expected) ** 2 - failures, 2 * expected**2)
    )
    return ratio(excess, np.sqrt(variance), 0.0)


def _climb(profile: _Profile) -> None:
    """The best repair factor: a grid, as there can be two peaks, then golden-section search."""
    for root in _GRID:
        profile.at(np.full(len(profile.failures), root))
    middle = profile.best("root")
    low, high = np.maximum(middle - _GRID[1], 0), np.minimum(middle + _GRID[1], 1)
    for _ in range(12):
        far = np.where(high - middle > middle - low, high, low)
        trial = profile.at(middle + _GOLDEN * (far - middle)).root
        best = profile.best("root")
        loser = np.where(best == trial, middle, trial)
        low, high = np.where(loser < best, loser, low), np.where(loser > best, loser, high)
        middle = best


def _bound(profile: _Profile, drop: float, edge: float) -> Floats:
    """The likelihood-ratio bound on the side of `edge`, from the outermost factor within it."""
    floor = profile.best("log_likelihood") - drop
    for _ in range(7):
        inside, outside = _bracket(profile, floor, edge)
        profile.at((inside + outside) / 2)
    return np.mean(_bracket(profile, floor, edge), axis=0)


def _bracket(profile: _Profile, floor: Floats, edge: float) -> tuple[Floats, Floats]:
    distance = np.abs(profile.tried("root") - edge)
    inside = np.where(profile.tried("log_likelihood") >= floor, distance, np.inf).min(axis=0)
    outside = np.where(distance < inside, distance, 0).max(axis=0)
    return np.abs(edge - inside), np.abs(edge - outside)


def _findings(no_ageing: Flags, may_renew: Flags, may_not: Flags) -> np.typing.NDArray[np.str_]:
    return np.select(
        [no_ageing, may_renew & may_not, may_renew, may_not],
        ["no_ageing", "undecided", "as_good_as_new", "as_bad_as_old"],
        default="imperfect",
    )
