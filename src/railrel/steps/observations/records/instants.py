"""Moments on the project's clock as seconds since 1970, in which elapsed time is a difference."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import polars as pl


def to_instant(moment: datetime, time_zone: str | None) -> float:
    return moment.replace(tzinfo=ZoneInfo(time_zone) if time_zone else UTC).timestamp()


def to_instants(moments: pl.Series, time_zone: str | None) -> pl.Series:
    if not time_zone or moments.null_count() == len(moments):
        return moments.dt.epoch("us") / 1e6
    # Polars has no instant for a midnight that summer time skips, as it did in Iran.
    instants = {moment: to_instant(moment, time_zone) for moment in moments.drop_nulls().unique()}
    return moments.replace_strict(instants, default=None, return_dtype=pl.Float64)
