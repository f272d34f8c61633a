"""Fuzzy quantities as alpha-cuts: at each level alpha, the interval that the quantity lies in."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railrel.systems.event_trees.model import FuzzyNumber

Floats = NDArray[np.float64]


def alpha_levels(steps: int) -> Floats:
    return np.arange(steps + 1) / steps


@dataclass(frozen=True, eq=False)
class Cuts:
    """Intervals of quantities that are never negative. The last axis is alpha, from 0 to 1."""

    low: Floats
    high: Floats

    @classmethod
    def of(cls, number: FuzzyNumber, alphas: Floats) -> "Cuts":
        # Measured from the mode, so that a crisp number and the cut at alpha 1 come out exactly.
        low = number.mode - (1 - alphas) * (number.mode - number.low)
        high = number.mode + (1 - alphas) * (number.high - number.mode)
        low[0], high[0] = number.low, number.high
        return cls(low, high)

    @classmethod
    def constant(cls, value: float, alphas: Floats) -> "Cuts":
        return cls(np.full(len(alphas), value), np.full(len(alphas), value))

    def __add__(self, other: "Cuts") -> "Cuts":
        return Cuts(self.low + other.low, self.high + other.high)

    def __mul__(self, other: "Cuts") -> "Cuts":
        return Cuts(self.low * other.low, self.high * other.high)

    def __getitem__(self, row: int) -> "Cuts":
        return Cuts(self.low[row], self.high[row])

    def complement(self) -> "Cuts":
        return Cuts(np.maximum(1 - self.high, 0), np.maximum(1 - self.low, 0))

    def nested(self) -> "Cuts":
        """With each cut inside the one below it, which rounding alone can spoil."""
        high = np.append(self.high[:-1], self.low[-1])
        return Cuts(
            np.minimum.accumulate(self.low[::-1])[::-1], np.maximum.accumulate(high[::-1])[::-1]
        )

    def within(self, other: "Cuts") -> "Cuts":
        """The intersection of two intervals for one quantity, with the mode of `other`."""
        mode = other.low[..., -1:]
        low, high = np.clip(self.low, other.low, mode), np.clip(self.high, mode, other.high)
        return Cuts(low, high).nested()

    @property
    def alphas(self) -> Floats:
        return alpha_levels(self.low.shape[-1] - 1)

    @property
    def mode(self) -> float:
        return float(self.low[-1])

    @property
    def is_crisp(self) -> bool:
        return bool(np.array_equal(self.low, self.high))

    @property
    def ranking_value(self) -> float:
        """The midpoints of the cuts, averaged with the weights alpha squared."""
        if self.is_crisp:
            return self.mode
        return float(np.average((self.low + self.high) / 2, weights=self.alphas**2))


def distance(low_change: Floats, high_change: Floats) -> Floats:
    """Sum over alpha > 0 of sqrt(low_change^2 + high_change^2), times the step of alpha."""
    return np.hypot(low_change, high_change)[..., 1:].mean(axis=-1)


def from_error_factor(value: float, factor: float, place: str = "") -> FuzzyNumber:
    basis = f"{value:g} with an error factor of {factor:g}"
    return FuzzyNumber(value / factor, value, value * factor, basis, place)


def pooled(numbers: Sequence[FuzzyNumber], weights: Sequence[float], basis: str) -> FuzzyNumber:
    """The weighted mean of several opinions, corner by corner."""
    corners = np.array([(number.low, number.mode, number.high) for number in numbers])
    mean = np.average(corners, axis=0, weights=weights)
    # Rounding must not take the mean outside the opinions, say to just above 1.
    low, mode, high = np.clip(mean, corners.min(axis=0), corners.max(axis=0)).tolist()
    return FuzzyNumber(low, mode, high, basis)
