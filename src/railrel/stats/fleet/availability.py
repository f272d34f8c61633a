"""Mean time to repair and availability."""

import numpy as np
import polars as pl
from scipy import special

from railrel.stats.fleet.arrays import ratio

FEWEST_REPAIRS_FOR_BOUNDS = 5


def availability(repairs: pl.DataFrame, confidence: float) -> pl.DataFrame:
    """From a row a group: `failures`, `exposure_hours`, and the list of repair times `hours`.

    Repair times are skewed, and a small sample usually lacks the long ones. So the error of the
    mean's logarithm is the larger of the sample's own and Cox's for a lognormal distribution.
    """
    hours = pl.col("hours").list
    log_variance = hours.eval(pl.element().filter(pl.element() > 0).log()).list.var().fill_null(0)
    summary = repairs.select(
        count=hours.len(),
        mean=hours.mean(),
        variance=hours.var(),
        lognormal=log_variance + log_variance**2 / 2,
        failures="failures",
        mtbf=pl.col("exposure_hours") / pl.col("failures"),
    )
    count, mttr, variance, lognormal, failures, mtbf = summary.cast(pl.Float64).to_numpy().T
    tail = (1 + confidence) / 2
    error = np.sqrt(np.maximum(ratio(variance, mttr**2), lognormal) / count)
    reach = np.where(count >= FEWEST_REPAIRS_FOR_BOUNDS, special.stdtrit(count - 1, tail), np.nan)
    reach = np.minimum(reach * error, 100)
    # The exact Poisson bounds of the rate, joined with the repair time's on the log scale.
    above = np.hypot(reach, np.log(special.gammaincinv(failures + 1, tail) / failures))
    below = np.hypot(reach, np.log(special.gammaincinv(failures, 1 - tail) / failures))
    down_per_up = ratio(mttr, mtbf)
    return repairs.with_columns(
        mttr_hours=mttr,
        mttr_hours_lower=mttr * np.exp(-reach),
        mttr_hours_upper=mttr * np.exp(reach),
        median_repair_hours=hours.median(),
        p90_repair_hours=hours.eval(pl.element().quantile(0.9, "linear")).list.first(),
        observed_mtbf_hours=mtbf,
        availability=1 / (1 + down_per_up),
        availability_lower=1 / (1 + down_per_up * np.exp(above)),
        availability_upper=1 / (1 + down_per_up * np.exp(-below)),
    ).drop("hours", "exposure_hours")
