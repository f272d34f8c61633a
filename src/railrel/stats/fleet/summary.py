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
# Where only a sample of the gaps is worked on, a batch's fixed cost counts for more.
_SAMPLED_ROWS = 1_000_000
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
        of_gaps = pool.map(
            partial(_from_gaps, histories, confidence, seed), batches_of(histories, _SAMPLED_ROWS)
        )
        of_staircases = pool.map(
            partial(_from_staircases, histories, confidence), batches_of(histories, _BATCH_ROWS)
        )
        steps, pairs, repairs = map(pl.concat, zip(*of_gaps, strict=True))
        curves, holes, compared = map(pl.concat, zip(*of_staircases, strict=True))
    return FleetSummary(
        cumulative_failures=curves,
        unobserved_ages=holes,
        survival_curves=survival_curves(steps, histories.group_count, confidence),
        lag_pairs=pairs,
        worst_assets=worst_assets(compared, 1 - confidence),
        repair_effects=repairs,
    )


def _from_gaps(
    histories: AnyHistories, confidence: float, seed: int, groups: Indices
) -> list[pl.DataFrame]:
    batch, first = take_groups(histories, groups), int(groups[:1].sum())
    frames = [lag_pairs(batch, seed), fit_repair_effects(batch, confidence, seed)]
    return [survival_steps(batch, seed, first), *_numbered_from(first, frames)]


def _from_staircases(
    histories: AnyHistories, confidence: float, groups: Indices
) -> list[pl.DataFrame]:
    stairs, first = Staircase.of(take_groups(histories, groups)), int(groups[:1].sum())
    frames = [
        mean_cumulative_function(stairs, confidence),
        unobserved_ages(stairs),
        compare_assets(stairs).with_columns(pl.col("asset_id") + assets_before(histories, first)),
    ]
    return _numbered_from(first, frames)


def _numbered_from(first_group: int, frames: list[pl.DataFrame]) -> list[pl.DataFrame]:
    return [frame.with_columns(pl.col("group_id") + first_group) for frame in frames]
