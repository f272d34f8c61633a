"""A simulated national failure log, for the scale benchmark."""

from pathlib import Path

import numpy as np
import polars as pl

_CAUSES = 40
_SECONDS = 10 * 365 * 86_400
_START = np.datetime64("2015-01-01T00:00:00", "ms")


def write_national_log(
    path: Path, rows: int, assets: int = 20_000, subsystems: int = 50, components: int = 0
) -> None:
    """Ten years in time order. Any asset can fail anywhere; some subsystems have trends.

    Each subsystem has `components`, so there are subsystems * (components + 1) groups.
    """
    random = np.random.default_rng(1)
    subsystem = random.choice(subsystems, rows, p=_shares(random, subsystems, 2))
    shape = np.resize([1.0, 1.0, 1.0, 1.4, 0.8], subsystems)[subsystem]
    seconds = (random.random(rows) ** (1 / shape) * _SECONDS).astype(np.int64)
    log = pl.DataFrame(
        {
            "failed_at": _START + seconds * 1000,
            "asset": random.choice(assets, rows, p=_shares(random, assets, 20)),
            "subsystem": subsystem,
            "cause": random.integers(_CAUSES, size=rows),
            "delay_minutes": random.lognormal(1.5, 1, rows).round().astype(np.int64),
        }
    )
    if components:
        component = pl.Series(random.integers(components, size=rows) + 1)
        log = log.with_columns(component="component " + component.cast(pl.String))
    log.sort("failed_at").with_row_index("record_id", 1).with_columns(
        asset=pl.format("unit-{}", pl.col("asset").cast(pl.String).str.zfill(5)),
        subsystem=pl.format("subsystem {}", pl.col("subsystem") + 1),
        cause=pl.format("C{}", pl.col("cause") + 100),
    ).write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")


def _shares(random: np.random.Generator, count: int, evenness: float) -> np.ndarray:
    weights = random.gamma(evenness, size=count)
    return weights / weights.sum()
