"""The curves and tables that need no selected model, for every group."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import polars as pl

from railrel.stats.batches import assets_before, batches_of, take_groups
from railrel.stats.fleet.gap_samples import lag_pairs
from railrel.stats.fleet.kaplan_meier import survival_curves, survival_steps
from railrel.stats.fleet.mean_cumulative import (
    Staircase,
    mean_cumulative_function,
    unobserved_ages,
)
from railrel.stats.fleet.virtual_age import fit_repair_effects
from railrel.stats.fleet.worst_assets import compare_assets, worst_assets
from railrel.stats.histories import AnyHistories, Indices

# Small enough for the working arrays to stay in the processor's cache.
_BATCH_ROWS = 100_000
# NumPy works outside the interpreter's lock. More threads would only cost memory.
_THREADS = min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class FleetSummary:
    """Frames whose rows are in the order of their `group_id`."""

    cumulative_failures: pl.DataFrame
    unobserved_ages: pl.DataFrame
    survival_curves: pl.DataFrame
    lag_pairs: pl.DataFrame
    worst_assets: pl.DataFrame
    repair_effects: pl.DataFrame


def summarise_fleets(histories: AnyHistories, confidence: float, seed: int) -> FleetSummary:
    with ThreadPoolExecutor(_THREADS) as pool:
        survey = partial(_survey_batch, histories, confidence, seed)
        batches = list(pool.map(survey, batches_of(histories, _BATCH_ROWS)))
    curves, holes, steps, pairs, compared, repairs = map(pl.concat, zip(*batches, strict=True))
    return FleetSummary(
        cumulative_failures=curves,
        unobserved_ages=holes,
        survival_curves=survival_curves(steps, histories.group_count, confidence),
        lag_pairs=pairs,
        worst_assets=worst_assets(compared, 1 - confidence),
        repair_effects=repairs,
    )


def _survey_batch(
    histories: AnyHistories, confidence: float, seed: int, groups: Indices
) -> list[pl.DataFrame]:
    batch, first = take_groups(histories, groups), int(groups[:1].sum())
    stairs = Staircase.of(batch)

    def numbered(frame: pl.DataFrame) -> pl.DataFrame:
        return frame.with_columns(pl.col("group_id") + first)

    first_asset = assets_before(histories, first)
    return [
        numbered(mean_cumulative_function(stairs, confidence)),
        numbered(unobserved_ages(stairs)),
        survival_steps(batch, seed, first),
        numbered(lag_pairs(batch, seed)),
        numbered(compare_assets(stairs)).with_columns(pl.col("asset_id") + first_asset),
        numbered(fit_repair_effects(batch, confidence, seed)),
    ]
