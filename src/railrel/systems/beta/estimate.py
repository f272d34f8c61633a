"""Beta from coincident failures, with bounds.

Under the beta-factor model another given member fails together with a failure with probability
beta + (1 - beta) * chance. Hence beta = (accompanied - by chance) / (opportunities - by chance).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from scipy.special import gammainc, gammaincc, pdtr

from railrel.systems.beta.coincidences import Coincidences, Floats, GroupLog, count_coincidences

LEAST_FAILURES = 5
MOST_CHANCE = 0.9

# A coincidence is counted from both of its failures.
_PAIR = 2
_GRID = np.concatenate([[0], np.geomspace(1e-9, 1, 400)])

_Beta = TypeVar("_Beta", float, Floats)


@dataclass(frozen=True)
class BetaEstimate:
    failures: int
    """Those that could be compared with chance."""
    coincident_pairs: float
    chance_pairs: float
    reason: str
    beta: float | None = None
    lower: float | None = None
    upper: float | None = None
    p_value: float | None = None
    """One-sided, against independent members."""
    members: float = 0
    """How many were under observation at a failure, on average."""

    @property
    def is_detected(self) -> bool:
        return bool(self.lower)


def estimate_beta(log: GroupLog, window_hours: float, confidence: float = 0.95) -> BetaEstimate:
    counts = count_coincidences(log, window_hours)
    failures, opportunities = len(counts.others), float(counts.others.sum())
    seen, chance = float(counts.accompanied.sum()), float(counts.by_chance.sum())
    tally = (failures, seen / _PAIR, chance / _PAIR)
    if failures < LEAST_FAILURES:
        return BetaEstimate(
            *tally,
            f"No estimate: {failures} of {len(log.failure_hour)} failures can be compared with "
            f"chance, and {LEAST_FAILURES} are needed. Another member must be under observation "
            "both at the failure and some weeks before or after it.",
        )
    if chance > MOST_CHANCE * opportunities:
        return BetaEstimate(
            *tally,
            f"No estimate: chance alone accompanies {chance / opportunities:.0%} of the failures. "
            "A shorter window is needed, and times of day in the log.",
        )
    beta = max((seen - chance) / (opportunities - chance), 0.0)
    tails, level = _Tails(counts, beta), (1 - confidence) / 2
    lower = _edge(
        lambda value: tails.at_least(value) >= level, np.append(_GRID[beta > _GRID], beta)
    )
    upper = _edge(
        lambda value: tails.at_most(value) >= level, np.append(_GRID[beta < _GRID][::-1], beta)
    )
    found = (
        f"Pairs of failures that coincide: {seen / _PAIR:,.10g}, where chance explains "
        f"{chance / _PAIR:,.1f}"
    )
    verdict = "Common cause is evident." if lower else "That is no evidence of common cause."
    p_value = float(tails.at_least(np.zeros(1))[0])
    members = 1 + opportunities / failures
    return BetaEstimate(*tally, f"{found}. {verdict}", beta, lower, upper, p_value, members)


def least_relative_rate(log: GroupLog) -> float | None:
    """The most reliable member's rate over the pooled one, if it is clearly lower."""
    hours = np.bincount(log.window_member, log.window_end - log.window_start)
    failures = np.bincount(log.failure_member, minlength=len(hours))
    expected = len(log.failure_member) * hours / hours.sum()
    is_low = (pdtr(failures, expected) * len(hours) < 0.01) & (failures < 0.8 * expected)
    return float((failures[is_low] / expected[is_low]).min()) if is_low.any() else None


def _edge(is_plausible: Callable[[Floats], np.ndarray], grid: Floats) -> float:
    """A bound: the first plausible beta along `grid`, which runs towards the estimate."""
    for _ in range(3):
        plausible = is_plausible(grid)
        plausible[-1] = True
        first = int(plausible.argmax())
        if first == 0:
            break
        grid = np.linspace(grid[first - 1], grid[first], 100)
    else:
        return float(grid[-1])
    return float(grid[0])


class _Tails:
    """The count of accompanying failures as a Poisson count of clumps, for a given beta.

    The clump size matches the variance: a chance pair counts twice, and a common cause of m
    members m (m - 1) times. The variances are raised where the log itself shows more spread.
    """

    def __init__(self, counts: Coincidences, estimate: float) -> None:
        room = counts.others - counts.by_chance
        self.seen = float(counts.accompanied.sum())
        self.chance = float(counts.by_chance.sum())
        self.room = float(room.sum())
        self.shifts = float(counts.shift_count.mean())
        self.least_clump = _PAIR * counts.burst_size
        self.chance_clump = _chance_clump(counts)
        self.room_squares = float((room**2).sum()) * counts.burst_size
        self.member_squares = float((room**2 * (counts.others + 1)).sum()) * counts.burst_size
        residuals = np.bincount(
            counts.period, counts.accompanied - counts.by_chance - estimate * room
        )
        beyond_chance = float(residuals @ residuals) - self._chance_variance(estimate, self.chance)
        expected = self._variance(estimate, self.chance)
        shortfall = beyond_chance - self._shock_variance(estimate)
        inflation = 1 + max(shortfall, 0) / expected if expected > 0 else 1
        self.room_squares *= inflation
        self.member_squares *= inflation

    def at_least(self, beta: Floats) -> Floats:
        # One more pair among the shifted times: none seen there does not prove that chance is nil.
        chance = self.chance + self.least_clump / self.shifts
        seen, mean = self._in_clumps(beta, chance)
        return gammainc(seen, mean) if self.seen else np.ones_like(beta)

    def at_most(self, beta: Floats) -> Floats:
        seen, mean = self._in_clumps(beta, self.chance)
        return gammaincc(seen + 1, mean)

    def _in_clumps(self, beta: Floats, chance: float) -> tuple[Floats, Floats]:
        mean = np.maximum(chance * (1 - beta) + beta * (self.room + self.chance), 1e-100)
        clump = np.maximum(self._variance(beta, chance) / mean, 1e-9)
        return self.seen / clump, mean / clump

    def _variance(self, beta: _Beta, chance: float) -> _Beta:
        return self._chance_variance(beta, chance) + self._shock_variance(beta)

    def _chance_variance(self, beta: _Beta, chance: float) -> _Beta:
        return self.chance_clump * chance * (1 + 1 / self.shifts) * (1 - beta)

    def _shock_variance(self, beta: _Beta) -> _Beta:
        return beta * (1 - beta) * ((1 - beta) * self.member_squares + beta * self.room_squares)


def _chance_clump(counts: Coincidences) -> float:
    """Variance over mean of the chance count, from the shifted times but never below Poisson's."""
    chance = float(counts.by_chance.sum())
    poisson = _PAIR * counts.burst_size * (1 - chance / float(counts.others.sum()))
    degrees = float(counts.by_chance @ (counts.shift_count - 1))
    if degrees == 0:
        return poisson
    by_period = np.array([np.bincount(counts.period, row) for row in counts.shifted_deviation])
    return max(poisson, _PAIR * float((by_period**2).sum()) / degrees)
