"""All that is worked out from the histories alone, for every group."""

from dataclasses import dataclass, replace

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
from railrel.stats.histories import Histories

# Small enough for the working arrays to stay in the processor's cache.
_BATCH_ROWS = 100_000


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
    batches = []
    for groups in batches_of(histories, _BATCH_ROWS):
        first, batch = groups[:1].sum(), take_groups(histories, groups)
        stairs = Staircase.of(batch)
        first_window = np.searchsorted(histories.window_group, first)
        first_asset = histories.window_asset[first_window : first_window + 1].sum()
        frames = [
            mean_cumulative_function(stairs, confidence),
            unobserved_ages(stairs),
            survival_curves(batch, confidence, seed),
            lag_pairs(batch, seed),
            compare_assets(stairs).with_columns(pl.col("asset_id") + first_asset),
            fit_repair_effects(batch, confidence, seed),
        ]
        batches.append([frame.with_columns(pl.col("group_id") + first) for frame in frames])
    survey = Survey(*(pl.concat(frames) for frames in zip(*batches, strict=True)))
    return replace(survey, worst_assets=worst_assets(survey.worst_assets, 1 - confidence))
