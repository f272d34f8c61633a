"""When an asset on a meter gathered its age, as it may have been stored or worked harder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from railrel.stats.fleet.arrays import ratio
from railrel.stats.histories import Flags, Floats, Indices


@dataclass(frozen=True)
class Courses:
    """Times and ages are shares of a window's own, from 0 to 1.

    Of K steps, step k ends at the time 1 - (1 - k / K)^2, so the latest are the shortest.
    """

    row: Indices
    """Of `ages`, for each window; -1 where the age grows evenly."""
    ages: Floats
    """At the start, and at the end of each step."""

    @classmethod
    def of(cls, is_uneven: Flags, ages: Floats) -> "Courses":
        shares = (ages - ages[:, :1]) / (ages[:, -1:] - ages[:, :1])
        row = np.where(is_uneven, is_uneven.cumsum() - 1, -1)
        return cls(row, np.maximum.accumulate(shares.clip(0, 1), axis=1))

    def take(self, windows: Indices) -> "Courses | None":
        row = self.row[windows]
        is_uneven = row >= 0
        used, row[is_uneven] = np.unique(row[is_uneven], return_inverse=True)
        return Courses(row, self.ages[used]) if len(used) else None

    @property
    def _times(self) -> Floats:
        return 1 - np.linspace(1, 0, self.ages.shape[1]) ** 2

    @cached_property
    def _in_turn(self) -> Floats:
        """Moved apart by their numbers, the rows are one sorted list."""
        return (self.ages + 2 * np.arange(len(self.ages))[:, None]).ravel()

    def age_at(self, windows: Indices, time: Floats) -> Floats:
        """For uneven windows."""
        row, times, steps = self.row[windows], self._times, self.ages.shape[1] - 1
        step = np.minimum(steps * (1 - np.sqrt(1 - time)), steps - 1).astype(np.int64)
        within = (time - times[step]) / np.diff(times)[step]
        return self.ages[row, step] + within * (self.ages[row, step + 1] - self.ages[row, step])

    def time_at(self, windows: Indices, age: Floats) -> Floats:
        """For uneven windows: when each first reached the age."""
        row, times, steps = self.row[windows], self._times, self.ages.shape[1] - 1
        step = np.searchsorted(self._in_turn, age + 2 * row) - row * (steps + 1) - 1
        step = step.clip(0, steps - 1)
        before, after = self.ages[row, step], self.ages[row, step + 1]
        within = ratio(age - before, after - before, 0.0).clip(0, 1)
        return times[step] + within * np.diff(times)[step]
