"""The ages of the assets in service when observation ended, at which a trend gives its MTBF."""

from dataclasses import dataclass

import numpy as np

from railrel.families.base import Family, Trend
from railrel.stats.histories import Floats, Histories, Indices
from railrel.stats.layout import Layout
from railrel.stats.segments import Segments, is_first

_BANDS = 32
"""Of age, in a group. Each is condensed to at most two points."""
_LEAST_AGE = 0.01
"""As a share of the mean age, or of the longest window if that is less. A falling power law has no
bound near age 0, so one asset delivered yesterday would outweigh its fleet."""


@dataclass(frozen=True)
class ServiceAges:
    """A few ages for each repairable group, youngest first, and the assets that each stands for."""

    by_group: Segments
    age: Floats
    count: Floats

    def take(self, groups: Indices) -> "ServiceAges":
        rows = self.by_group.rows_of(groups)
        return ServiceAges(Segments(self.by_group.sizes[groups]), self.age[rows], self.count[rows])

    def of_group(self, group: int) -> dict[float, float]:
        rows = slice(*self.by_group.edges[group : group + 2])
        return dict(zip(self.age[rows].tolist(), self.count[rows].tolist(), strict=True))

    def mtbf(self, model: Family) -> Floats:
        """For a trend, 1 / the assets' mean intensity. The parameters' last axis is the groups'."""
        if not isinstance(model, Trend):
            return model.mtbf(0.0)
        groups = self.by_group
        share = self.count / groups.spread(groups.sum(self.count))
        intensity = groups.sum(share * model.take((..., groups.owners)).hazard(self.age))
        return 1 / np.where(groups.sizes > 0, intensity, np.nan)


def service_ages(histories: Histories, layout: Layout) -> ServiceAges:
    """Each asset that was observed to the end, at the age that it then had.

    It counts by its share of the usage, so that a stored vehicle does not dilute the rate per km.
    """
    last = layout.windows_by_asset.last_rows
    has_left = histories.window_ends_early[last]
    is_any_left = layout.assets.sum(~has_left) > 0
    is_kept = ~(has_left & layout.assets.spread(is_any_left))
    kept = last[is_kept & layout.assets.spread(histories.is_repairable)]
    kept = kept[histories.window_end[kept] > 0]
    count = histories.window_count[kept] * relative_usage(histories, kept)
    kept, count = kept[count > 0], count[count > 0]
    # On one calendar, a whole fleet has one age.
    firsts = np.flatnonzero(is_first(histories.window_group[kept], histories.window_end[kept]))
    kept, count = kept[firsts], np.add.reduceat(count, firsts)
    groups = Segments.of(histories.window_group[kept], histories.group_count)
    age = histories.window_end[kept]
    longest = layout.windows.max(histories.window_end - histories.window_start)
    mean_age = groups.sum(age * count) / np.maximum(groups.sum(count), 1)
    least = groups.spread(_LEAST_AGE * np.minimum(longest, mean_age))
    return _condensed(groups, np.maximum(age, least), count)


def relative_usage(histories: Histories, windows: Indices) -> Floats:
    """Against the mean of those of the same group. If none is in use, they count alike."""
    if (histories.window_usage == 1).all():
        return np.ones(len(windows))
    groups = Segments.of(histories.window_group[windows], histories.group_count)
    count, usage = histories.window_count[windows], histories.window_usage[windows]
    mean = groups.spread(groups.sum(count * usage) / np.maximum(groups.sum(count), 1))
    return np.divide(usage, mean, out=np.ones(len(mean)), where=mean > 0)


def _condensed(groups: Segments, age: Floats, count: Floats) -> ServiceAges:
    """Gauss's two points for each band, which keep its count and the first three moments of age.

    So a band of one or two ages is kept as it is.
    """
    key = groups.owners * _BANDS + _band(groups, age)
    is_filled = np.bincount(key) > 0
    band, owner = (np.cumsum(is_filled) - 1)[key], np.flatnonzero(is_filled) // _BANDS
    total = np.bincount(band, count)
    # Measured from one of its own ages, a band of one age has no rounding error.
    origin = np.zeros(len(total))
    origin[band] = age
    mean = origin + np.bincount(band, count * (age - origin[band])) / total
    offset = age - mean[band]
    squares = count * offset**2
    variance = np.bincount(band, squares) / total
    is_spread = variance > (1e-12 * mean) ** 2
    variance = np.where(is_spread, variance, 1.0)
    lean = np.bincount(band, squares * offset) / (2 * total * variance)
    reach = np.sqrt(variance + lean**2)
    offsets = np.stack([lean - reach, lean + reach], axis=1) * is_spread[:, None]
    older = (reach - lean) / (2 * reach) * is_spread
    counts = total[:, None] * np.stack([1 - older, older], axis=1)
    is_point = counts > 0
    return ServiceAges(
        Segments.of(np.repeat(owner, is_point.sum(axis=1)), len(groups.sizes)),
        (mean[:, None] + offsets)[is_point],
        counts[is_point],
    )


def _band(groups: Segments, age: Floats) -> Indices:
    """Narrow both in age and in its logarithm, to suit the log-linear model and the power law."""
    youngest, oldest = groups.spread(groups.min(age)), groups.spread(groups.max(age))
    with np.errstate(divide="ignore", invalid="ignore"):
        place = (age - youngest) / (oldest - youngest)
        place += np.nan_to_num(np.log(age / youngest) / np.log(oldest / youngest))
    return np.minimum(np.nan_to_num(place) * (_BANDS / 2), _BANDS - 1).astype(np.int64)
