"""Local times as instants: seconds since 1970 in UTC, which summer time does not disturb."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import polars as pl


def to_instant(local_time: datetime, time_zone: str | None) -> float:
    return local_time.replace(tzinfo=ZoneInfo(time_zone) if time_zone else UTC).timestamp()


def to_instants(local_times: pl.Series, time_zone: str | None) -> pl.Series:
    if not time_zone or local_times.null_count() == len(local_times):
        return local_times.dt.epoch("us") / 1e6
    # Polars has no instant for a midnight that summer time skips, as it did in Iran.
    instants = {
        local_time: to_instant(local_time, time_zone)
        for local_time in local_times.drop_nulls().unique()
    }
    return local_times.replace_strict(instants, default=None, return_dtype=pl.Float64)
