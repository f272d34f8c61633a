"""Failures and exposure by calendar month, and the rolling twelve months."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import special

from railrel.stats.fleet.arrays import ratio
from railrel.stats.histories import Floats
from railrel.stats.segments import Segments

MONTH_HOURS = 730.5
ROLLING_MONTHS = 12


@dataclass(frozen=True)
class Months:
    """One row a group and one column a month of its log. Shorter logs end in zeros."""

    failures: Floats
    exposure: Floats
    hour_from: Floats
    hour_to: Floats
    """Since the group's observation began."""

    @classmethod
    def of(cls, rows: pl.DataFrame, group_count: int) -> "Months":
        """From rows sorted by `group_id` and month, with a column for each field."""
        groups = Segments.of(rows["group_id"].to_numpy(), group_count)
        month = groups.places
        values = np.zeros((4, group_count, groups.sizes.max(initial=1)))
        columns = rows.select("failures", "exposure", "hour_from", "hour_to")
        values[:, groups.owners, month] = columns.to_numpy().T
        return cls(*values)


def with_rolling_mtbf(rows: pl.DataFrame, confidence: float) -> pl.DataFrame:
    """For rows sorted by `group_id` and month, with exact chi-square bounds."""
    # A running sum would leave rounding errors in a year without exposure.
    failures, exposure = (
        sum(pl.col(name).shift(k, fill_value=0).over("group_id") for k in range(ROLLING_MONTHS))
        for name in ("failures", "exposure")
    )
    rows = rows.with_columns(rolling_failures=failures, rolling_exposure=exposure)
    counts, place = np.unique(rows["rolling_failures"].to_numpy(), return_inverse=True)
    time, tail = rows["rolling_exposure"].replace(0, np.nan).to_numpy(), (1 - confidence) / 2
    return rows.with_columns(
        rolling_mtbf=ratio(time, counts[place]),
        rolling_mtbf_lower=time / special.gammainccinv(counts + 1, tail)[place],
        rolling_mtbf_upper=ratio(time, special.gammaincinv(counts, tail)[place]),
    )
