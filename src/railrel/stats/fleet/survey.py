"""All that is worked out from the histories alone, for every group."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from railrel.stats.batches import batches_of, take_groups
from railrel.stats.fleet.gaps import lag_pairs
from railrel.stats.fleet.kaplan_meier import survival_curves
from railrel.stats.fleet.mean_cumulative import (
    Staircase,
    mean_cumulative_function,
    unobserved_ages,
)
from railrel.stats.fleet.virtual_age import fit_repair_effects
from railrel.stats.fleet.worst_assets import compare_assets, worst_assets
from railrel.stats.histories import Histories, Indices

# Small enough for the working arrays to stay in the processor's cache.
_BATCH_ROWS = 100_000
# NumPy works outside the interpreter's lock. More threads would only cost memory.
_THREADS = min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class Survey:
    """Frames whose rows are in the order of their `group_id`."""

    cumulative_failures: pl.DataFrame
    unobserved_ages: pl.DataFrame
    survival_curves: pl.DataFrame
    lag_pairs: pl.DataFrame
    worst_assets: pl.DataFrame
    repair_effects: pl.DataFrame


def survey_fleets(histories: Histories, confidence: float, seed: int) -> Survey:
    with ThreadPoolExecutor(_THREADS) as pool:
        survival = pool.submit(survival_curves, histories, confidence, seed)
        repairs = pool.submit(fit_repair_effects, histories, confidence, seed)
        batches = pool.map(
            partial(_from_staircases, histories, confidence), batches_of(histories, _BATCH_ROWS)
        )
        curves, holes, compared = (pl.concat(frames) for frames in zip(*batches, strict=True))
    return Survey(
        cumulative_failures=curves,
        unobserved_ages=holes,
        survival_curves=survival.result(),
        lag_pairs=lag_pairs(histories, seed),
        worst_assets=worst_assets(compared, 1 - confidence),
        repair_effects=repairs.result(),
    )


def _from_staircases(
    histories: Histories, confidence: float, groups: Indices
) -> list[pl.DataFrame]:
    stairs, first = Staircase.of(take_groups(histories, groups)), groups[:1].sum()
    first_window = np.searchsorted(histories.window_group, first)
    first_asset = histories.window_asset[first_window : first_window + 1].sum()
    frames = [
        mean_cumulative_function(stairs, confidence),
        unobserved_ages(stairs),
        compare_assets(stairs).with_columns(pl.col("asset_id") + first_asset),
    ]
    return [frame.with_columns(pl.col("group_id") + first) for frame in frames]
